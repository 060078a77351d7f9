package cli

import (
	"strings"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/screen"
)

var (
	shells = []string{"bash", "zsh", "fish"}
	// Each has its shell run qcmt with the line so far in COMP_LINE. qcmt completes what follows the last = sign.
	// No space follows a key's = or a folder's /.
	shellLines = []string{
		`_qcmt() {
	local IFS=$'\n'
	COMPREPLY=($(COMP_LINE=${COMP_LINE:0:COMP_POINT} qcmt))
	[[ $COMPREPLY == *[=/] ]] && compopt -o nospace 2>/dev/null
	return 0
}
complete -F _qcmt qcmt
`,
		`(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
_qcmt() {
	local -a found=(${(f)"$(COMP_LINE="$words[1,CURRENT]" qcmt)"})
	compset -P '*='
	compadd -S '' -- ${(M)found:#*[=/]}
	compadd -- ${found:#*[=/]}
}
compdef _qcmt qcmt
`,
		`complete -f -c qcmt -a '(env COMP_LINE=(commandline -cp) qcmt |
	string replace -r "^" -- (commandline -ct | string replace -r "[^=]*\$" ""))'
`,
	}
)

type completionCommand struct {
	Shell string `arg:"" predictor:"shell" help:"bash, zsh or fish."`
}

func (c *completionCommand) Run(s *session) error {
	i, err := text.Choose("shell", c.Shell, shells)
	if err != nil {
		return err
	}
	return s.print(shellLines[i])
}

// complete writes what may come next on a command line.
func (s *session) complete(parser *kong.Kong) error {
	set, files := complete.PredictSet, complete.PredictFiles("*")
	var names []string
	for _, m := range model.Materials() {
		names = append(names, m.Name)
	}
	materials := complete.PredictOr(set(names...), files)
	scenes := complete.PredictOr(set(presets.SceneNames...), complete.PredictFiles("*.toml"))
	// These go by the name of an argument's predictor, of a flag, or of a key in --set.
	values := map[string]complete.Predictor{
		"scene": scenes, "preset": set(presets.SceneNames...), "shell": set(shells...),
		"lesson": complete.PredictOr(set(presets.LessonNames...), complete.PredictFiles("*.toml")),
		"model":  set(display.ModelNames...), "glyphs": set(screen.GlyphNames...),
		"theme": set("dark", "light"), "format": set("table", "csv", "json"), "output": files, "o": files,
	}
	var assignments, numbers []string
	for _, key := range model.Keys() {
		assignments = append(assignments, key.Name+"=")
		if key.Numeric {
			numbers = append(numbers, key.Name)
		}
		if values[key.Name] = set(new(model.Scene).Choices(key.Name)...); key.Kind == model.MaterialKind {
			values[key.Name] = materials
		}
	}
	values["set"], values["number"], values["pick"] = set(assignments...), set(numbers...), set(numbers...)
	root, err := kongplete.Command(parser, kongplete.WithPredictors(values))
	if err != nil {
		return failed(err)
	}
	for name, command := range root.Sub {
		for flag := range command.GlobalFlags {
			if predictor, known := values[strings.TrimLeft(flag, "-")]; known {
				command.GlobalFlags[flag] = predictor
			}
		}
		command.Args = assigning(values, command.Args)
		root.Sub[name] = command
	}
	root.Flags, root.Args = root.Sub["explore"].GlobalFlags, assigning(values, scenes)
	completer := complete.New(parser.Model.Name, root)
	completer.Out = s.Out
	completer.Complete()
	return nil
}

// assigning completes the value in --set KEY=VALUE, which the library has split in two, and leaves the rest to another.
func assigning(values map[string]complete.Predictor, rest complete.Predictor) complete.Predictor {
	return complete.PredictFunc(func(a complete.Args) []string {
		if n := len(a.Completed); n < 2 || a.Completed[n-2] != "--set" || strings.Contains(a.LastCompleted, "=") {
			return rest.Predict(a)
		}
		if predictor, known := values[control.Name(a.LastCompleted)]; known {
			return predictor.Predict(a)
		}
		return nil
	})
}
