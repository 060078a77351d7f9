// Package document reads TOML files as people save them into a tree that knows
// its line numbers, and writes files safely.
package document

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"qcmt/internal/text"
)

// Kind is the shape of a Value.
type Kind int

// The kinds of Value.
const (
	Scalar Kind = iota
	List
	Table
)

// Value is a TOML value. Numbers are kept as text, so that one parser serves
// files, flags and typed values.
type Value struct {
	Kind  Kind
	Key   string // folded; set in a table's Items
	Line  int
	Text  string
	Items []*Value

	inline  bool // it was written after =, so nothing may be added to it
	implied bool // it is a table that only its children's headers have named so far, so its own may still come
}

// Find returns a table's item, or nil.
func (v *Value) Find(key string) *Value {
	for _, item := range v.Items {
		if item.Key == key {
			return item
		}
	}
	return nil
}

// Respell gives a table's key its usual spelling, and refuses a table that has both.
func (v *Value) Respell(other, usual string) error {
	respelt, first := v.Find(other), v.Find(usual)
	switch {
	case respelt == nil:
	case first == nil:
		respelt.Key = usual
	case respelt.Line < first.Line:
		return first.At(respelt.repeated())
	default:
		return respelt.At(first.repeated())
	}
	return nil
}

func (v *Value) repeated() error {
	return fmt.Errorf("%s was already given on line %d; keep one of the two", text.Quote(v.Key), v.Line)
}

// Texts returns the texts of a list of single values, or of one alone.
func (v *Value) Texts() ([]string, error) {
	var texts []string
	for _, item := range v.List() {
		if item.Kind != Scalar {
			return nil, errors.New("it needs a list of single values in [ ], without names")
		}
		texts = append(texts, item.Text)
	}
	return texts, nil
}

// List returns a list's items, or the value alone if it is no list.
func (v *Value) List() []*Value {
	if v.Kind == List {
		return v.Items
	}
	return []*Value{v}
}

// Scalar returns the text of a single value.
func (v *Value) Scalar() (string, error) {
	if v.Kind != Scalar {
		return "", errors.New("needs a single value, not a list or table")
	}
	return v.Text, nil
}

// Error is a fault on a line of a file.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// At adds the value's line to an error that has none.
func (v *Value) At(err error) error {
	if _, placed := errors.AsType[*Error](err); err == nil || placed || v.Line == 0 {
		return err
	}
	return &Error{v.Line, err}
}

// CheckVersion refuses a file whose `version` is newer than 1, the only one so far.
func (v *Value) CheckVersion() error {
	version := v.Find("version")
	if version == nil {
		return nil
	}
	switch n, err := strconv.ParseFloat(strings.TrimSpace(version.Text), 64); {
	case err == nil && n > 1:
		return version.At(fmt.Errorf("version %s is newer than this qcmt reads (version 1); get a newer qcmt",
			text.Plain(version.Text)))
	case n != 1:
		return version.At(fmt.Errorf("version %s is not a format version; allowed: 1", text.Quote(version.Text)))
	}
	return nil
}

const (
	mostRepairs = 300
	mostKeys    = 200 // in one table
	deepest     = 8
)

// Parse reads a TOML file in any common encoding. A line that is not TOML, but
// whose meaning is plain, is mended: `radius = 50 nm` gets its quotes.
func Parse(data []byte) (*Value, error) {
	source, err := decode(data)
	if err != nil {
		return nil, err
	}
	var first error
	for repairs, lastLine := 0, 0; ; repairs++ {
		root, err := parse(source)
		fault, isSyntax := errors.AsType[*syntaxError](err)
		if !isSyntax {
			return root, err
		}
		lines := strings.Split(source, "\n")
		if fault.line != lastLine {
			first = &Error{fault.line, fmt.Errorf("%s is not valid TOML (%s); %s",
				text.Quote(strings.TrimSpace(lines[fault.line-1])), text.Plain(fault.message),
				syntaxCure(lines[fault.line-1]))}
		}
		mended := mend(lines[fault.line-1])
		if mended == lines[fault.line-1] || repairs == mostRepairs {
			return nil, first
		}
		lines[fault.line-1], lastLine = mended, fault.line
		source = strings.Join(lines, "\n")
	}
}

func syntaxCure(line string) string {
	switch {
	case strings.Contains(line, `\`):
		return "put text that has a backslash in 'single quotes'"
	case strings.Count(line, `"`)%2 == 1:
		return `close the quotes; text of several lines goes between """ and """`
	}
	return "write key = value, with quotes around text and units"
}

func mend(line string) string {
	if normal := text.Normal(line); normal != line {
		return normal
	}
	if strings.HasPrefix(line, "```") { // copied from a page of Markdown
		return ""
	}
	key, value, found := strings.Cut(line, "=")
	value, _, _ = strings.Cut(value, "#")
	value = strings.TrimSpace(value)
	unclosed := strings.HasPrefix(value, "[") != strings.HasSuffix(value, "]")
	if !found || value == "" || strings.ContainsAny(key+value, `"'{}=`) || unclosed {
		return line
	}
	return key + "= " + Quote(value)
}

type syntaxError struct {
	line    int
	message string
}

func (e *syntaxError) Error() string { return e.message }

type reader struct {
	unstable.Parser
	lineEnds []int
}

func (r *reader) lineAt(offset int) int { return sort.SearchInts(r.lineEnds, offset) + 1 }

func parse(source string) (*Value, error) {
	var r reader
	data := slices.Clip([]byte(source))
	for i, c := range data {
		if c == '\n' {
			r.lineEnds = append(r.lineEnds, i)
		}
	}
	r.Reset(data)
	root := &Value{Kind: Table}
	for current := root; r.NextExpression(); {
		var err error
		if node := r.Expression(); node.Kind == unstable.KeyValue {
			err = r.assign(current, node, 0)
		} else {
			current, err = r.open(root, node)
		}
		if err != nil {
			return nil, err
		}
	}
	if fault, ok := errors.AsType[*unstable.ParserError](r.Error()); ok {
		// The highlight is a slice of the data, so its capacity tells where it starts.
		return nil, &syntaxError{r.lineAt(max(len(data)-cap(fault.Highlight), 0)), fault.Message}
	}
	return root, r.Error()
}

// descend follows a dotted key to the table that holds its last part, for which it returns a new Value.
func (r *reader) descend(table *Value, node *unstable.Node) (parent, last *Value, err error) {
	for parts, depth := node.Key(), 0; parts.Next(); depth++ {
		part := parts.Node()
		last = &Value{Kind: Table, Key: text.Fold(string(part.Data)), Line: r.lineAt(int(part.Raw.Offset))}
		if table.Kind != Table || len(table.Items) >= mostKeys || depth > deepest {
			return nil, nil, last.At(fmt.Errorf("there is no place for a key %s here", text.Quote(last.Key)))
		}
		if parts.IsLast() {
			break
		}
		switch next := table.Find(last.Key); {
		case next == nil:
			last.implied = node.Kind != unstable.KeyValue
			table.Items, table = append(table.Items, last), last
		case next.inline && next.Kind != Scalar:
			return nil, nil, last.At(next.repeated())
		case next.Kind == List && len(next.Items) > 0:
			table = next.Items[len(next.Items)-1]
		default:
			table = next
		}
	}
	return table, last, nil
}

// open starts a [table], or the next item of a [[list]].
func (r *reader) open(root *Value, node *unstable.Node) (*Value, error) {
	parent, table, err := r.descend(root, node)
	if err != nil {
		return nil, err
	}
	switch old := parent.Find(table.Key); {
	case old == nil && node.Kind == unstable.Table:
		parent.Items = append(parent.Items, table)
	case old == nil:
		list := &Value{Kind: List, Key: table.Key, Line: table.Line, Items: []*Value{table}}
		parent.Items = append(parent.Items, list)
	case old.implied && node.Kind == unstable.Table:
		old.implied, old.Line = false, table.Line
		return old, nil
	case old.implied:
		return nil, table.At(fmt.Errorf("line %d gives a part of this %s before it begins; move [[%s]] above that line",
			old.Line, text.Quote(table.Key), text.Plain(table.Key)))
	case old.inline:
		return nil, table.At(old.repeated())
	case old.Kind == List && node.Kind == unstable.ArrayTable:
		old.Items = append(old.Items, table)
	default:
		return nil, table.At(fmt.Errorf("%s was already given on line %d; start each one with [[%s]]",
			text.Quote(table.Key), old.Line, text.Plain(table.Key)))
	}
	return table, nil
}

func (r *reader) assign(table *Value, node *unstable.Node, depth int) error {
	parent, value, err := r.descend(table, node)
	if err != nil {
		return err
	}
	if old := parent.Find(value.Key); old != nil {
		return value.At(old.repeated())
	}
	value.inline = true
	parent.Items = append(parent.Items, value)
	return r.fill(value, node.Value(), depth)
}

func (r *reader) fill(value *Value, node *unstable.Node, depth int) error {
	if depth > deepest {
		return value.At(errors.New("the brackets are nested too deeply"))
	}
	switch node.Kind {
	case unstable.Array:
		value.Kind = List
		for children := node.Children(); children.Next(); {
			item := &Value{Line: max(value.Line, r.lineAt(int(children.Node().Raw.Offset)))}
			value.Items = append(value.Items, item)
			if err := r.fill(item, children.Node(), depth+1); err != nil {
				return err
			}
		}
	case unstable.InlineTable:
		value.Kind = Table
		for children := node.Children(); children.Next(); {
			if err := r.assign(value, children.Node(), depth+1); err != nil {
				return err
			}
		}
	case unstable.Integer, unstable.Float:
		value.Kind, value.Text = Scalar, strings.ReplaceAll(string(node.Data), "_", "")
	default:
		value.Kind, value.Text = Scalar, string(node.Data)
	}
	return nil
}

// HasComments reports whether a file has any, which rewriting it would lose.
func HasComments(data []byte) bool {
	source, _ := decode(data) // Text that cannot be read has none to lose.
	return comment.MatchString(source)
}

// comment matches a # outside quotes.
var comment = regexp.MustCompile(`(?m)^(?:[^"'#\n]|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')*#`)
