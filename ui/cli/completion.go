package cli

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/screen"
)

var (
	shells = []string{"bash", "zsh", "fish"}
	// Each has its shell run qcmt with the line so far in COMP_LINE. qcmt completes what follows the last = sign.
	// No space follows a key's = or a folder's /. Bash alone leaves it to us to escape a word that is not in quotes.
	shellLines = []string{
		`_qcmt() {
	local line=${COMP_LINE:0:COMP_POINT} found
	local before=${line%"$2"} key=${2%"${2##*=}"}
	COMPREPLY=()
	while IFS= read -r found; do
		[[ $before == *[\"\'] ]] || printf -v found %q "$found"
		COMPREPLY+=("$key${found/#\\~/"~"}")
	done < <(COMP_LINE=$line qcmt)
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
	set, files := complete.PredictSet, filesEnding("")
	var names []string
	for _, m := range model.Materials() {
		names = append(names, m.Name)
	}
	materials := complete.PredictOr(set(names...), files)
	scenes := complete.PredictOr(set(presets.SceneNames...), filesEnding(".toml"))
	// These go by the name of an argument's predictor, of a flag, or of a key in --set.
	values := map[string]complete.Predictor{
		"scene": scenes, "preset": set(presets.SceneNames...), "shell": set(shells...),
		"lesson": complete.PredictOr(set(presets.LessonNames...), filesEnding(".toml")),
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
	values["vary"], values["data"] = set(numbers...), files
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
	typed := typedSoFar(s.getenv("COMP_LINE"), s.getenv("COMP_POINT"))
	var lines strings.Builder
	for _, option := range root.Predict(typed) {
		if strings.HasPrefix(option, typed.Last) {
			lines.WriteString(option + "\n")
		}
	}
	return s.print(lines.String())
}

// typedSoFar splits a line up to the cursor, and its last word at each = sign. The library's own splitting knows
// nothing of quotes and escapes.
func typedSoFar(line, cursor string) complete.Args {
	if end, err := strconv.Atoi(cursor); err == nil && end >= 0 && end < len(line) {
		line = line[:end]
	}
	words, _ := document.ShellWords(line)
	last := len(words) - 1
	words = append(words[:last], strings.Split(words[last], "=")...)[1:]
	typed := complete.Args{All: words}
	if n := len(words); n > 0 {
		typed.Completed, typed.Last = words[:n-1], words[n-1]
	}
	if n := len(typed.Completed); n > 0 {
		typed.LastCompleted = typed.Completed[n-1]
	}
	return typed
}

// filesEnding completes folders, and the files with an ending.
func filesEnding(ending string) complete.Predictor {
	return complete.PredictFunc(func(a complete.Args) []string {
		return slices.DeleteFunc(prompt.Paths(a.Last), func(path string) bool {
			return !strings.HasSuffix(path, ending) && !os.IsPathSeparator(path[len(path)-1])
		})
	})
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
