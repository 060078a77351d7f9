package measured

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcmt/model/internal/optical"
)

func TestRead(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "film.yml") // The extension decides nothing.
	if _, err := Read(path, ""); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("400,2,0\n600,1.9,0\n800,1.8,0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if table, err := Read(path, "nm n k"); err != nil || table.Band != (Band{400, 800}) {
		t.Fatalf("got %v and %v", table, err)
	}
	if err := os.Truncate(path, optical.SizeLimit+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{folder: "folder", path: "limit of 32 MB"} {
		if _, err := Read(path, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
