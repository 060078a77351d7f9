package document

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"qcmt/internal/text"
)

// Write replaces a file in one step, so that a failure leaves the old one whole.
func Write(path string, data []byte) error {
	return unwritten(path, replace(followLinks(ExpandHome(path)), data))
}

// CheckWrite returns the error that Write would meet before it writes anything.
func CheckWrite(path string) error {
	draft, err := draftFor(followLinks(ExpandHome(path)))
	if err == nil {
		err = cmp.Or(draft.Close(), os.Remove(draft.Name()))
	}
	return unwritten(path, err)
}

func unwritten(path string, err error) error {
	if err == nil {
		return nil
	}
	cure := "choose another name or folder"
	if errors.Is(err, fs.ErrNotExist) {
		cure = "make its folder first"
	}
	return fmt.Errorf("cannot write %s: %w; %s", text.Plain(path), cause(err), cure)
}

// followLinks returns the name that a link stands for, even if no file has it yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(folder, target)
		}
		path = target
	}
	return path
}

// draftFor creates the file that is to take a path's place.
func draftFor(path string) (*os.File, error) {
	old, err := os.Lstat(path)
	replacing := err == nil
	if replacing && !old.Mode().IsRegular() {
		return nil, errors.New("it is not an ordinary file")
	}
	if replacing && old.Mode().Perm()&0o200 == 0 {
		return nil, errors.New("it is read-only")
	}
	name := filepath.Join(filepath.Dir(path), ".qcmt-"+rand.Text())
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && replacing {
		_ = draft.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	return draft, err
}

func replace(path string, data []byte) error {
	draft, err := draftFor(path)
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	err = cmp.Or(err, draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}

// Quote returns s as a TOML string.
func Quote(s string) string {
	var b strings.Builder
	for _, r := range Spell(s) {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}
