// Package recovery keeps unsaved edits in the user's state folder, for a later explorer to offer.
//
// Each set of edits is a scene file of its own, whose first line names its origin. It is written in one step under a
// random name and never changed, so explorers that run at once need no lock.
package recovery

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
)

const (
	heading = "# Unsaved edits to "
	// The endings of a file's name, before and after its offer has been passed over.
	fresh, passed = ".new.toml", ".old.toml"
	// lifetime is how long edits that were passed over are kept.
	lifetime = 30 * 24 * time.Hour
)

// Edits is a scene, and the preset or file that it began as.
type Edits struct {
	Origin string
	Scene  model.Scene
}

// Folder is where edits are kept. It is "" if the user has no home.
type Folder string

// Find returns the system's usual place.
func Find(getenv func(string) string) Folder {
	state := getenv("XDG_STATE_HOME")
	switch {
	case filepath.IsAbs(state):
	case runtime.GOOS == "windows":
		state = getenv("LOCALAPPDATA")
	case runtime.GOOS == "darwin":
		state = filepath.Join(getenv("HOME"), "Library", "Application Support")
	default:
		state = filepath.Join(getenv("HOME"), ".local", "state")
	}
	if !filepath.IsAbs(state) {
		return ""
	}
	return Folder(filepath.Join(state, "qcmt"))
}

// Keep writes edits to a new file.
func (f Folder) Keep(edits Edits) error {
	if f == "" {
		return errors.New("there is no home folder")
	}
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	for _, file := range (control.Source{Name: edits.Origin}).Paths() { // The next start may be in another folder.
		if absolute, err := filepath.Abs(file); err == nil {
			edits.Origin = absolute
		}
	}
	path := filepath.Join(string(f), rand.Text()+fresh)
	file := append([]byte(heading+strconv.Quote(edits.Origin)+"\n"), edits.Scene.MarshalFor(path)...)
	if err := document.Write(path, file); err != nil {
		return err
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // The system's own stamp is too coarse to keep several in order.
	return nil
}

// Kept is a file of edits.
type Kept struct {
	Path string
	Time time.Time
}

// List returns the files, the newest first, and deletes those that have outlived their time.
func (f Folder) List() (list []Kept) {
	entries, _ := os.ReadDir(string(f)) // A folder that cannot be read has nothing to offer.
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		switch k := (Kept{filepath.Join(string(f), entry.Name()), info.ModTime()}); {
		case strings.HasSuffix(k.Path, passed) && time.Since(k.Time) > lifetime:
			k.Delete()
		case strings.HasSuffix(k.Path, passed) || k.IsFresh():
			list = append(list, k)
		}
	}
	slices.SortFunc(list, func(a, b Kept) int { return cmp.Or(b.Time.Compare(a.Time), cmp.Compare(a.Path, b.Path)) })
	return list
}

// IsFresh reports whether the edits are still to be offered.
func (k Kept) IsFresh() bool { return strings.HasSuffix(k.Path, fresh) }

// stem is the part of the path that never changes.
func (k Kept) stem() string { return strings.TrimSuffix(strings.TrimSuffix(k.Path, fresh), passed) }

// Is reports whether two are the same edits, though one may have been passed over since.
func (k Kept) Is(other Kept) bool { return k.stem() == other.stem() }

// PassOver ends the offer, but keeps the file. Like Delete it does nothing if another explorer came first, or the
// folder is read-only.
func (k Kept) PassOver() { _ = os.Rename(k.Path, k.stem()+passed) }

// Delete removes the file.
func (k Kept) Delete() { _ = os.Remove(k.Path) }

// origin returns the name of the preset or file that was edited.
func (k Kept) origin() (string, error) {
	data, err := document.Read(k.Path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", text.Plain(k.Path), err)
	}
	first, _, _ := strings.Cut(string(data), "\n")
	origin, err := strconv.Unquote(strings.TrimSpace(strings.TrimPrefix(first, heading)))
	if err != nil || origin == "" {
		return "", fmt.Errorf("%s is damaged; mend it and open it with p, or delete it", text.Plain(k.Path))
	}
	return origin, nil
}

// Open reads the edits. Only the reading and fitting of tables heeds ctx.
func (k Kept) Open(ctx context.Context) (edits Edits, err error) {
	if edits.Origin, err = k.origin(); err == nil {
		edits.Scene, err = model.OpenContext(ctx, k.Path)
	}
	return edits, err
}
