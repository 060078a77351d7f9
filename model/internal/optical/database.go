package optical

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"qcmt/internal/document"
	"qcmt/internal/text"
)

// mostMarks limits the characters that can start a YAML node, since a node takes a hundred times their memory.
const mostMarks = 100_000

var (
	databaseKey = regexp.MustCompile(`^\s*(?:DATA:\s*(?:$|[#\[&*-])|-\s+type:\s*["']?(?:tabulated|formula))`)
	tabulated   = map[string][]role{"tabulated nk": {roleN, roleK}, "tabulated n": {roleN}, "tabulated k": {roleK}}
)

// isDatabaseFile reports whether a text is in the YAML of refractiveindex.info.
func isDatabaseFile(source string) bool {
	if !strings.Contains(source, "type:") {
		return false
	}
	for line := range strings.Lines(source) {
		if strings.Contains(line, ":") && databaseKey.MatchString(line) {
			return true
		}
	}
	return false
}

// readDatabaseFile walks the YAML's nodes, which keep their lines and their numbers' text, and expand no aliases.
func (f *findings) readDatabaseFile(ctx context.Context, source string, stated statement) error {
	root, err := parseYAML(source)
	if err != nil {
		return err
	}
	data, err := find(root, "DATA")
	if err != nil {
		return err
	}
	if data.Kind != yaml.SequenceNode || len(data.Content) == 0 {
		return onLine(data.Line, errors.New("DATA needs a list of entries, each starting with `- type:`"))
	}
	for _, entry := range data.Content {
		if err := f.readEntry(ctx, entry); err != nil {
			return err
		}
	}
	references, err := find(root, "REFERENCES")
	if err == nil {
		f.source = citation(references.Value)
	}
	if !stated.isEmpty() {
		f.note("The stated columns are not used, since this YAML file defines its own.")
	}
	return nil
}

// pasted mends what a web page or an editor does to YAML.
var pasted = strings.NewReplacer("\u00a0", " ", "\t", "  ", "```", "#")

// parseYAML returns the first document's top node.
func parseYAML(source string) (*yaml.Node, error) {
	source = strings.Map(printable, source)
	if countMarks(source) > mostMarks {
		return nil, errors.New("the YAML has too many items; write a table's rows as plain lines under `data: |`")
	}
	var file yaml.Node
	err := yaml.Unmarshal([]byte(source), &file)
	if err != nil && yaml.Unmarshal([]byte(pasted.Replace(source)), &file) != nil {
		return nil, fmt.Errorf("this is not valid YAML (%s); check the indentation, or download the file again",
			text.Plain(strings.TrimPrefix(err.Error(), "yaml: ")))
	}
	if len(file.Content) == 0 {
		return &yaml.Node{Line: 1}, nil
	}
	return file.Content[0], nil
}

func countMarks(source string) int {
	marks := 0
	for _, mark := range []string{",", "[", "{", ":", "?", "- ", "-\n", "-\t", "-\u00a0", "\u2028", "\u2029"} {
		marks += strings.Count(source, mark)
	}
	return marks
}

// printable drops the control codes for which YAML would refuse a whole file.
func printable(r rune) rune {
	if r != '\n' && r != '\t' && unicode.IsControl(r) {
		return -1
	}
	return r
}

func onLine(line int, err error) error { return &document.Error{Line: line, Err: err} }

// find returns a key's value. The library checks for repeated keys only when it fills maps and structs.
func find(mapping *yaml.Node, key string) (*yaml.Node, error) {
	mapping = cmp.Or(mapping.Alias, mapping)
	var value *yaml.Node
	for i := 0; mapping.Kind == yaml.MappingNode && i+1 < len(mapping.Content); i += 2 {
		switch name := mapping.Content[i]; {
		case name.Value != key:
		case value != nil:
			return nil, onLine(name.Line, fmt.Errorf("%s is given twice; keep one of the two", key))
		default:
			value = mapping.Content[i+1]
		}
	}
	if value == nil {
		return nil, onLine(mapping.Line, fmt.Errorf("the key %s is missing; add it, or download the file again", key))
	}
	return cmp.Or(value.Alias, value), nil
}

func (f *findings) readEntry(ctx context.Context, entry *yaml.Node) error {
	kind, err := find(entry, "type")
	if err != nil {
		return err
	}
	name := strings.Join(strings.Fields(text.Fold(kind.Value)), " ")
	if quantities, ok := tabulated[name]; ok {
		return f.readRows(ctx, entry, quantities)
	}
	if name == "tabulated n2" {
		return errors.New("the file gives the nonlinear index n₂, not n and k; use one from the material's nk folder")
	}
	which, err := strconv.Atoi(strings.TrimPrefix(name, "formula "))
	if err != nil || which < 1 || which > formulaKinds {
		return onLine(kind.Line, fmt.Errorf("unknown type %s; allowed: tabulated nk, tabulated n, tabulated k, "+
			"formula 1 to formula %d", text.Quote(kind.Value), formulaKinds))
	}
	if f.formula != nil {
		return onLine(kind.Line, errors.New("this is a second formula for n; keep one of the two"))
	}
	f.formula, err = readFormula(entry, which)
	return err
}

func (f *findings) readRows(ctx context.Context, entry *yaml.Node, quantities []role) error {
	data, err := find(entry, "data")
	if err != nil {
		return err
	}
	if slices.Contains(quantities, roleN) && len(f.n) > 0 || slices.Contains(quantities, roleK) && len(f.k) > 0 {
		return onLine(entry.Line, errors.New("this is a second table of the same quantity; keep one of the two"))
	}
	if strings.TrimSpace(data.Value) == "" {
		return onLine(data.Line, errors.New("the table has no rows; write them as plain lines under `data: |`"))
	}
	line := data.Line
	for row := range strings.Lines(data.Value) {
		if data.Style&yaml.LiteralStyle != 0 {
			line++
		}
		if err := cmp.Or(ctx.Err(), f.readRow(row, quantities)); err != nil {
			return onLine(line, err)
		}
	}
	return nil
}

func (f *findings) readRow(row string, quantities []role) error {
	row, _, _ = strings.Cut(row, "#")
	values, err := numbers(row)
	if err != nil || len(values) == 0 {
		return err
	}
	if len(values) != 1+len(quantities) {
		return fmt.Errorf("the row has %s, and this type of table needs %d; correct or remove it",
			text.Count(len(values), "number"), 1+len(quantities))
	}
	omega, err := micrometre.omega(values[0])
	for i := 0; err == nil && i < len(quantities); i++ {
		to := f.seriesOf(quantities[i])
		*to, err = append(*to, sample{omega, values[1+i]}), checkSize(quantities[i], values[1+i])
	}
	return err
}

func readFormula(entry *yaml.Node, kind int) (*formula, error) {
	coefficients, line, err := findNumbers(entry, "coefficients")
	if err != nil {
		return nil, err
	}
	if len(coefficients) == 0 || len(coefficients) > mostCoefficients {
		return nil, onLine(line, fmt.Errorf("a formula needs 1 to %d coefficients, on one line", mostCoefficients))
	}
	key := "wavelength_range"
	if _, err := find(entry, "range"); err == nil { // its name in older copies of the database
		key = "range"
	}
	ends, line, err := findNumbers(entry, key)
	if err != nil {
		return nil, err
	}
	if len(ends) != 2 || ends[0] == ends[1] {
		return nil, onLine(line, fmt.Errorf("%s needs two different wavelengths in µm, like 0.4 1.6", key))
	}
	low, errLow := micrometre.omega(slices.Max(ends))
	high, errHigh := micrometre.omega(slices.Min(ends))
	if err := cmp.Or(errLow, errHigh); err != nil {
		return nil, onLine(line, err)
	}
	return &formula{kind, coefficients, span{low, high}}, nil
}

// findNumbers reads a key's numbers, written on a line or as a list.
func findNumbers(entry *yaml.Node, key string) (values []float64, line int, err error) {
	node, err := find(entry, key)
	if err != nil {
		return nil, 0, err
	}
	words := []string{node.Value}
	for _, item := range node.Content {
		words = append(words, cmp.Or(item.Value, "[]"))
	}
	values, err = numbers(strings.Join(words, " "))
	if err != nil {
		return nil, 0, onLine(node.Line, err)
	}
	return values, node.Line, nil
}

func numbers(line string) ([]float64, error) {
	words := strings.Fields(line)
	values := make([]float64, len(words))
	for i, word := range words {
		var ok bool
		values[i], ok = number(strings.ReplaceAll(word, "−", "-"))
		if !ok {
			return nil, notNumber(word)
		}
	}
	return values, nil
}
