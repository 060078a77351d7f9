package document_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcmt/internal/document"
)

func TestWriteReplacesWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "scene.toml")
	for _, content := range []string{"first", "second"} {
		if err := document.Write(path, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Chmod(path, 0o444); err != nil {
		t.Fatal(err)
	}
	for target, want := range map[string]string{path: "read-only", folder: "not an ordinary file",
		filepath.Join(folder, "a", "b"): "make its folder"} {
		if err := document.Write(target, []byte("third")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("writing %s: %v", target, err)
		}
	}
	entries, _ := os.ReadDir(folder)
	if data, _ := document.Read(path); string(data) != "second" || len(entries) != 1 {
		t.Errorf("the file holds %q, among %d files", data, len(entries))
	}
}

func TestReadRefusesAHugeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.toml")
	if err := document.Write(path, make([]byte, 2<<20)); err != nil {
		t.Fatal(err)
	}
	if _, err := document.Read(path); err == nil || !strings.Contains(err.Error(), "1 MB") {
		t.Errorf("reading 2 MB: %v", err)
	}
}

func TestWriteKeepsALinkEvenIfItDangles(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Symlink("second", "first"), os.Symlink("target", "second"),
		os.Symlink("loop", "loop")); err != nil {
		t.Fatal(err)
	}
	err := document.Write("first", []byte("words"))
	data, _ := os.ReadFile("target")
	if link, _ := os.Readlink("first"); err != nil || link != "second" || string(data) != "words" {
		t.Errorf("%v; the link leads to %q, and the target holds %q", err, link, data)
	}
	if document.Write("loop", nil) == nil {
		t.Error("a loop of links was replaced")
	}
}

func TestComments(t *testing.T) {
	for file, want := range map[string]bool{"a = 1 # one": true, "a = 1\n# one": true, `a = "#1" `: false,
		`a = '#' #`: true, `a = "\"#"`: false} {
		if document.HasComments([]byte(file)) != want {
			t.Errorf("%q: want %v", file, want)
		}
	}
}
