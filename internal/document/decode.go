package document

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/bits"
	"os"
	"strings"
	"unicode/utf8"

	"qcmt/internal/text"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	megabyte = 1 << 20
	maxSize  = megabyte // the largest document that is read
)

func tooLarge(limit int) error {
	return fmt.Errorf("the file is larger than the limit of %d MB; is it the right one?", limit/megabyte)
}

// Read returns a file's bytes, refusing one larger than maxSize.
func Read(path string) ([]byte, error) { return ReadUpTo(path, maxSize) }

// ReadUpTo returns a file's bytes, refusing one of more than limit bytes.
func ReadUpTo(path string, limit int) ([]byte, error) {
	file, err := os.Open(ExpandHome(path))
	if err != nil {
		return nil, cause(err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("this is a folder; name a file in it")
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		return nil, tooLarge(limit)
	}
	return data, cause(err)
}

// Load returns a built-in file of some kind by its name, or else reads a path.
func Load(kind, name string, builtIn func(name string) ([]byte, bool), names []string) ([]byte, error) {
	if data, ok := builtIn(text.Fold(name)); ok {
		return data, nil
	}
	data, err := Read(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("no such file, and %w", text.Unknown(kind, name, names))
	case err != nil:
		return nil, fmt.Errorf("%s: %w", text.Plain(name), err)
	}
	return data, nil
}

// cause drops the path from an error, since the caller names the file.
func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

func decode(data []byte) (string, error) { return Decode(data, maxSize) }

// Decode returns a file's text in UTF-8, with plain line feeds, refusing more than limit bytes.
func Decode(data []byte, limit int) (string, error) {
	if len(data) > limit {
		return "", tooLarge(limit)
	}
	if e := encodingOf(data); e != nil {
		var err error
		data, err = e.NewDecoder().Bytes(data)
		if err != nil {
			return "", fmt.Errorf("cannot read the text (%w); save it as UTF-8", err)
		}
	}
	s := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a\x00")
	if strings.ContainsRune(s, 0) || strings.HasPrefix(s, `{\rtf`) {
		return "", errors.New("this is not plain text; save it as plain text in UTF-8")
	}
	return fromWindows1252(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s))
}

// fromWindows1252 converts the bytes that are not UTF-8. In Western text they are few
// and far between; where they crowd, the code page is another, and cannot be told.
func fromWindows1252(s string) (string, error) {
	if utf8.ValidString(s) {
		return s, nil
	}
	var b strings.Builder
	var recent uint8 // a bit for each of the last eight characters that was not ASCII
	for i, r := range s {
		recent <<= 1
		if r >= utf8.RuneSelf {
			recent++
		}
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], "\ufffd") {
			r = charmap.Windows1252.DecodeByte(s[i])
			if bits.OnesCount8(recent) > 4 {
				return "", &Error{1 + strings.Count(s[:i], "\n"),
					errors.New("the text is neither UTF-8 nor Windows-1252; save the file as UTF-8")}
			}
		}
		b.WriteRune(r)
	}
	return b.String(), nil
}

// encodingOf returns nil for an encoding of single bytes.
func encodingOf(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe") || len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff") || len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
