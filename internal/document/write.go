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
	if err := replace(followLinks(ExpandHome(path)), data); err != nil {
		cure := "choose another name or folder"
		if errors.Is(err, fs.ErrNotExist) {
			cure = "make its folder first"
		}
		return fmt.Errorf("cannot write %s: %w; %s", text.Plain(path), cause(err), cure)
	}
	return nil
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

func replace(path string, data []byte) error {
	old, err := os.Lstat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return errors.New("it is not an ordinary file")
	}
	if exists && old.Mode().Perm()&0o200 == 0 {
		return errors.New("it is read-only")
	}
	draft := filepath.Join(filepath.Dir(path), ".qcmt-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	_, err = file.Write(data)
	err = cmp.Or(err, file.Sync(), file.Close())
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return err
}

// Quote returns s as a TOML string.
func Quote(s string) string {
	var b strings.Builder
	for _, r := range s {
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
