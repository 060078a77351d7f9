package prompt

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
)

// Words completes from a list.
func Words(words []string) Complete { return func(string) []string { return words } }

var leadingNumber = regexp.MustCompile(`^(.*[\d.] ?)[^\d.]*$`)

// Units completes a number with a unit.
func Units(names []string) Complete {
	return func(typed string) (whole []string) {
		parts := leadingNumber.FindStringSubmatch(typed)
		if parts == nil || parts[1] == typed && !strings.HasSuffix(typed, " ") {
			return nil
		}
		for _, name := range names {
			whole = append(whole, parts[1]+name)
		}
		return whole
	}
}

const mostEntries = 2000

// Paths completes the name of a file or a folder.
func Paths(typed string) (whole []string) {
	folder, start := filepath.Split(typed)
	within := cmp.Or(document.ExpandHome(document.Locate(folder)), ".")
	opened, err := os.OpenRoot(within) // Unlike Open, it cannot wait on a pipe.
	if err != nil {
		return nil
	}
	defer func() { _ = opened.Close() }()
	entries, _ := fs.ReadDir(opened.FS(), ".") // Those that could be read will do.
	for _, entry := range entries {
		name := document.Spell(entry.Name())
		hidden := strings.HasPrefix(name, ".") && start == ""
		if !strings.HasPrefix(name, start) || hidden || text.Plain(name) != name || len(whole) == mostEntries {
			continue
		}
		if info, err := os.Stat(filepath.Join(within, entry.Name())); err == nil && info.IsDir() { // or a link to one
			name += string(filepath.Separator)
		}
		whole = append(whole, folder+name)
	}
	return whole
}
