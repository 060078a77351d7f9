// Package optical reads a material's optical constants from a file: refractiveindex.info's YAML, or a table as
// instruments and spreadsheets write it. The content decides the layout, never the name.
//
// Frequencies are in c/µm, and k > 0 absorbs.
package optical

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
)

// SizeLimit is in bytes. The database's largest file has 2.6 MB, and reading takes about 15 times a file's size.
const SizeLimit = 32 << 20

// Constants are the optical constants in a file.
type Constants struct {
	Low, High float64   // the range of ω in which they are known
	Points    []float64 // ascending ω of the file's rows within that range; nil for a formula alone
	Source    string    // a citation on one line, if the file has one
	Notes     []string  // what was assumed or mended
	Warnings  []string  // where the stated columns are hard to believe

	n, k  func(omega float64) float64
	lossy span // outside it, k is 0
}

// Index returns n + ik. Between rows each follows a monotone cubic, and outside the range it keeps its last value.
func (c *Constants) Index(omega float64) complex128 {
	omega = min(max(omega, c.Low), c.High)
	n := max(c.n(omega), 0) // Rounding may take a cubic below 0.
	if !c.lossy.holds(omega) {
		return complex(n, 0)
	}
	return complex(n, max(c.k(omega), 0))
}

// Parse reads a file's bytes. Columns is what the user states about a table, like "nm n k", or "".
// The name serves only in errors.
func Parse(ctx context.Context, name string, data []byte, columns string) (*Constants, error) {
	stated, err := parseColumns(columns)
	if err != nil {
		return nil, err
	}
	constants, err := parse(ctx, data, stated)
	if err != nil {
		return nil, named(name, err)
	}
	return constants, nil
}

func named(name string, err error) error { return fmt.Errorf("%s: %w", text.Plain(name), err) }

// workbookMarks start the archives of .xlsx and .ods files, and the container of .xls files.
var workbookMarks = []string{"PK\x03\x04", "\xd0\xcf\x11\xe0"}

func decode(data []byte) (string, error) {
	if slices.ContainsFunc(workbookMarks, func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }) {
		return "", errors.New("this is a workbook or an archive, not text; save the sheet as CSV")
	}
	return document.Decode(data, SizeLimit)
}

func parse(ctx context.Context, data []byte, stated statement) (*Constants, error) {
	source, err := decode(data)
	if err != nil {
		return nil, err
	}
	var found findings
	switch {
	case strings.TrimSpace(source) == "":
		err = errors.New("the file is empty; it needs rows of wavelength, n and k")
	case isDatabaseFile(source):
		err = found.readDatabaseFile(ctx, source, stated)
	default:
		err = found.readTable(ctx, source, stated)
	}
	if err != nil {
		return nil, err
	}
	return found.constants()
}
