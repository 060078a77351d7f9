package document

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"unicode/utf8"
)

// ExpandHome replaces a leading ~/, which a shell leaves alone in quotes and in --flag=~/name.
func ExpandHome(path string) string {
	if len(path) < 2 || path[0] != '~' || !os.IsPathSeparator(path[1]) {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return path
	}
	return home + path[1:]
}

func exists(path string) bool {
	_, err := os.Lstat(ExpandHome(path))
	return err == nil
}

// Unquote returns the path that a typed, dragged or pasted one stands for. Terminals put it in quotes, escape its
// spaces with backslashes, or give a file: address. Other text, and the name of a file that exists, is left as it is.
func Unquote(typed string) string {
	if exists(typed) {
		return typed
	}
	return Locate(unquote(typed, runtime.GOOS == "windows"))
}

var (
	// escaped matches a path in which each backslash is a shell's, and so comes before no letter or digit.
	escaped     = regexp.MustCompile(`^[^\\]*(\\[^\pL\pN._/-][^\\]*)+$`)
	slashedDisk = regexp.MustCompile(`^/[A-Za-z]:`)
	curlyQuoted = regexp.MustCompile(`^[“‘„](.+)[”’“]$`)
)

func unquote(typed string, windows bool) string {
	path := strings.TrimSpace(typed)
	if strings.HasPrefix(path, "& '") || strings.HasPrefix(path, `& "`) { // as PowerShell takes a dragged file
		path = path[len("& "):]
	}
	words, open := ShellWords(path)
	oneWord := len(words) == 1 && !open
	switch quoted := strings.HasPrefix(path, "'") || strings.HasPrefix(path, `"`); {
	case curlyQuoted.MatchString(path):
		return curlyQuoted.ReplaceAllString(path, "$1")
	case quoted && windows && len(path) > 2 && path[0] == path[len(path)-1]:
		return strings.ReplaceAll(path[1:len(path)-1], path[:1]+path[:1], path[:1])
	case quoted && oneWord && words[0] != "":
		return words[0]
	case strings.HasPrefix(path, "file://"):
		return addressed(path, windows)
	case windows || !oneWord || !escaped.MatchString(path):
	// A scene written on Windows may name data\(old).csv, where the backslash parts a folder from a file.
	case strings.Contains(path, `\ `) || path[0] == '/' || path[0] == '~' || exists(words[0]):
		return words[0]
	}
	return typed
}

// addressed returns the path in a file: address on this computer.
func addressed(address string, windows bool) string {
	path := strings.TrimPrefix(strings.TrimPrefix(address, "file://"), "localhost")
	if !strings.HasPrefix(path, "/") {
		return address
	}
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	if windows && slashedDisk.MatchString(path) {
		return path[1:]
	}
	return path
}

// ShellWords splits a line as a Unix shell does, but expands nothing. After a final space comes an empty word.
// It also reports whether a quote is still open.
func ShellWords(line string) (words []string, open bool) {
	var word []byte
	var quote byte
	begun := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quote == 0 && (c == ' ' || c == '\t' || c == '\n'):
			if begun {
				words, word, begun = append(words, string(word)), nil, false
			}
			continue
		case c == '\\' && i+1 < len(line) && (quote == 0 || quote == '"' && strings.IndexByte("\"\\$`",
			line[i+1]) >= 0):
			i++
			word = append(word, line[i])
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
		case quote != 0 && c == quote:
			quote = 0
		default:
			word = append(word, c)
		}
		begun = true
	}
	return append(words, string(word)), quote != 0
}

// Spell writes each byte of a name that is not UTF-8 as an address does, like %E9, so that a prompt or a TOML file
// can hold it. Locate undoes that.
func Spell(name string) string {
	var b strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&b, "%%%02X", name[0])
		} else {
			b.WriteRune(r)
		}
		name = name[size:]
	}
	return b.String()
}

var spelledByte = regexp.MustCompile(`%[89A-F][0-9A-F]`)

// Locate gives the file and the folders in a path their true names, where they exist only under names that Spell
// has changed.
func Locate(path string) string {
	if !spelledByte.MatchString(path) || exists(path) {
		return path
	}
	folder, name := filepath.Split(path)
	if len(folder) > 1 {
		folder = Locate(folder[:len(folder)-1]) + folder[len(folder)-1:]
	}
	raw := spelledByte.ReplaceAllStringFunc(name, func(code string) string {
		b, _ := url.PathUnescape(code) // The pattern admits only valid codes.
		return b
	})
	if !exists(folder+name) && exists(folder+raw) {
		return folder + raw
	}
	return folder + name
}
