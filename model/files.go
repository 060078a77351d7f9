package model

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"qcmt/internal/document"
	"qcmt/internal/text"
)

// separators takes a path as it is written on Windows. In double quotes, TOML has read "data\film" as a form feed.
var separators = strings.NewReplacer(`\`, "/", "\b", "/b", "\t", "/t", "\n", "/n", "\f", "/f", "\r", "/r", "\x1b", "/e")

func cleanPath(typed string) string {
	return filepath.Clean(document.ExpandHome(separators.Replace(strings.TrimSpace(typed))))
}

// looksLikePath reports whether a word has a folder or an extension.
func looksLikePath(word string) bool {
	extension := filepath.Ext(word)
	return strings.ContainsAny(word, `/\`) || len(extension) > 1 && unicode.IsLetter(rune(extension[1]))
}

// realFolder returns a folder's absolute path, without links, so that .. leads where the system takes it.
func realFolder(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	return folder
}

func fromFolder(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(realFolder(folder), path)
}

// anchor takes the tables named so far from a folder.
func (s *Scene) anchor(folder string) {
	if s.data.path != "" {
		s.data.path = document.Locate(fromFolder(folder, s.data.path))
	}
	_ = s.eachMatter(func(l *Layer) error { // It cannot fail.
		if l.source.path != "" {
			l.source.path = document.Locate(fromFolder(folder, l.source.path))
		}
		return nil
	})
}

// nameFrom returns the word that names the layer's material in a file in a folder.
func (l *Layer) nameFrom(folder string) string {
	if l.source.path == "" {
		return l.Name
	}
	return pathFrom(folder, l.source.path)
}

// pathFrom returns the way to a table from a folder.
func pathFrom(folder, table string) string {
	folder = realFolder(folder)
	path, err := filepath.Rel(folder, table)
	if err != nil {
		return filepath.ToSlash(table) // It is on another drive.
	}
	unlinked, err := filepath.Rel(folder, filepath.Join(realFolder(filepath.Dir(table)), filepath.Base(table)))
	if err == nil && strings.Count(unlinked, "..") < strings.Count(path, "..") {
		path = unlinked
	}
	if !looksLikePath(path) || strings.HasPrefix(path, "~") { // It could be taken for a name, a number or home.
		return "./" + filepath.ToSlash(path)
	}
	return filepath.ToSlash(path)
}

// Files returns the paths of the tables that the scene uses. They were read when they were named: Open reads them anew.
func (s Scene) Files() (paths []string) {
	for _, l := range s.materials() {
		if l.source.path != "" && !slices.Contains(paths, l.source.path) {
			paths = append(paths, l.source.path)
		}
	}
	if s.data.path != "" && !slices.Contains(paths, s.data.path) {
		paths = append(paths, s.data.path)
	}
	return paths
}

func neitherFound(path string) error {
	unknown := "unknown material " + text.Quote(filepath.Base(path)) + text.Hint(filepath.Base(path), materialNames())
	var kin []string
	for _, m := range library() {
		if formula, _, _ := strings.Cut(m.Name, "-"); strings.EqualFold(formula, filepath.Base(path)) {
			kin = append(kin, m.Name)
		}
	}
	if kin != nil {
		unknown = fmt.Sprintf("unknown material %s (the library has %s)", text.Quote(filepath.Base(path)),
			strings.Join(kin, " and "))
	}
	return fmt.Errorf("%s, and there is no file %s; %w", unknown, text.Plain(path), errNoMaterial)
}
