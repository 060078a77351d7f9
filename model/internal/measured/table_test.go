package measured

import (
	"errors"
	"io/fs"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcmt/model/internal/optical"
)

func TestRead(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "film.yml") // The extension decides nothing.
	if _, err := Read(t.Context(), path, ""); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("400,2,0.3\n600,1.9,0.2\n800,1.8,0.1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	table, err := Read(t.Context(), path, "nm n k")
	if err != nil || table.Band != (Band{400, 800}) {
		t.Fatalf("got %v and %v", table, err)
	}
	for micrometres, want := range map[float64]complex128{0.4: 2 + 0.3i, 0.6: 1.9 + 0.2i, 0.8: 1.8 + 0.1i} {
		if got := table.Index(2 * math.Pi / micrometres); !(cmplx.Abs(got-want) < 1e-9) {
			t.Errorf("at %g µm the index is %v, want %v", micrometres, got, want)
		}
	}
	if err := os.Truncate(path, optical.SizeLimit+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{folder: "folder", path: "limit of 32 MB"} {
		if _, err := Read(t.Context(), path, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
