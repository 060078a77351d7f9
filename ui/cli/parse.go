package cli

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/presets"
)

func (s *session) run(args []string) error {
	answered := false // --help and --version
	parser, err := kong.New(&commands{}, kong.Name("qcmt"), kong.Description(description), kong.Writers(s.Out, s.Err),
		commandGroups,
		kong.Vars{"version": "qcmt " + version()}, kong.Exit(func(int) {
			answered = true
		}), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.WithHyphenPrefixedParameters(true), kong.KindMapper(reflect.Int, kong.MapperFunc(decimal)),
		kong.KindMapper(reflect.String, kong.MapperFunc(word)))
	if err != nil {
		return failed(err)
	}
	if s.getenv("COMP_LINE") != "" { // A shell asks for completions.
		return s.complete(parser)
	}
	args = spareNegatives(args)
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	if err := checkFirstWord(parser, args); err != nil {
		return err
	}
	command, err := parser.Parse(args)
	switch {
	case answered:
		return nil
	case err != nil:
		return fmt.Errorf("%w; see qcmt --help", err)
	}
	for _, step := range command.Path {
		if step.Flag != nil {
			s.given = append(s.given, step.Flag.Name)
		}
	}
	return command.Run(s)
}

// pathValues names the arguments and flags that may hold a path.
var pathValues = []string{"scene", "name", "material", "output"}

// popValue takes a flag's value, or an argument. Kong would keep the = of -o=FILE.
func popValue(ctx *kong.DecodeContext, kind string) (string, error) {
	token, err := ctx.Scan.PopValue(kind)
	if token.Type == kong.ShortFlagTailToken {
		return strings.TrimPrefix(token.String(), "="), err
	}
	return token.String(), err
}

// word reads text byte for byte. Kong's own reader goes through JSON, which spoils a name that is not UTF-8.
func word(ctx *kong.DecodeContext, target reflect.Value) error {
	typed, err := popValue(ctx, "string")
	if slices.Contains(pathValues, ctx.Value.Name) {
		typed = document.Unquote(typed)
	}
	target.SetString(typed)
	return err
}

// decimal reads a whole number in base ten. Kong's own reader takes 010 for 8.
func decimal(ctx *kong.DecodeContext, target reflect.Value) error {
	typed, err := popValue(ctx, "number")
	if err != nil {
		return err
	}
	n, err := strconv.Atoi(text.Fold(typed))
	if err != nil {
		return fmt.Errorf("%s is not a whole number; write one like 10", text.Quote(typed))
	}
	target.SetInt(int64(n))
	return nil
}

// spareNegatives gives a negative argument a true minus sign, so that it is not taken for a flag.
// A flag's own value is left as it was typed.
func spareNegatives(args []string) []string {
	args = slices.Clone(args)
	for i := 1; i < len(args); i++ {
		_, err := units.Frequency.Parse(args[i])
		afterFlag := strings.HasPrefix(args[i-1], "-") && !strings.Contains(args[i-1], "=")
		if err == nil && strings.HasPrefix(args[i], "-") && !afterFlag {
			args[i] = "−" + args[i][1:]
		}
	}
	return args
}

// unused notes each of some flags that was given, but does nothing.
func (s *session) unused(when string, flags ...string) {
	for _, flag := range flags {
		if slices.Contains(s.given, flag) {
			s.tell([]model.Notice{{Text: "--" + flag + " does nothing " + when + "."}})
		}
	}
}

// noteReading says how a value with a decimal comma was read.
func (s *session) noteReading(name, typed string) {
	if reading := text.Reading(typed); reading != "" {
		s.tell([]model.Notice{{Text: name + ": " + reading}})
	}
}

// checkFirstWord catches a misspelt command, which would be taken for a scene.
func checkFirstWord(parser *kong.Kong, args []string) error {
	if len(args) == 0 || strings.HasPrefix(args[0], "-") || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	var names []string
	for _, command := range parser.Model.Children {
		names = append(names, command.Name)
	}
	_, isPreset := presets.Scene(text.Fold(args[0]))
	if _, err := os.Stat(document.Unquote(args[0])); err == nil || isPreset || slices.Contains(names, args[0]) {
		return nil
	}
	return fmt.Errorf("no such file, and %w",
		text.Unknown("command or preset", args[0], append(names, presets.SceneNames...)))
}
