package measured

import (
	"context"
	"crypto/sha256"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"qcmt/internal/document"
	"qcmt/model/internal/fit"
	"qcmt/model/internal/optical"
)

// MostTerms bounds the terms of a fit.
const MostTerms = 12

// Table is a user's file as it was read. It is not changed once made.
type Table struct {
	*optical.Constants
	ID   ID
	Band Band
}

// ID is the same for two tables only if they have the same content and were read in the same way.
type ID struct {
	digest        [sha256.Size]byte
	name, columns string
}

type fitID struct {
	table ID
	band  Band
}

var (
	tables = cache[ID, *Table]{most: 16, values: map[ID]*Table{}}
	fits   = cache[fitID, *Fit]{most: 512, values: map[fitID]*Fit{}}
	closer = cache[fitID, []*Fit]{most: 64, values: map[fitID][]*Fit{}}
)

func readFile(ctx context.Context, path string) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return nil, fs.ErrPermission
	case err != nil:
		return nil, fs.ErrNotExist
	case !info.Mode().IsRegular() && !info.IsDir(): // Opening a pipe would wait for a writer.
		return nil, errors.New("this is not an ordinary file; save the table in one")
	}
	return document.ReadUpTo(path, optical.SizeLimit)
}

// Read reads a file anew. Its error is fs.ErrNotExist if there is none.
func Read(ctx context.Context, path, columns string) (*Table, error) {
	data, err := readFile(ctx, path)
	if err != nil {
		return nil, err
	}
	id := ID{sha256.Sum256(data), filepath.Base(path), columns}
	return tables.get(ctx, id, func() (*Table, error) {
		constants, err := optical.Parse(ctx, id.name, data, columns)
		if err != nil {
			return nil, err
		}
		return &Table{constants, id, Between(constants.Low, constants.High)}, nil
	})
}

// Fit returns the fit for a window that the table covers. It is made over a slightly wider
// band with round ends, so that it depends on the window alone, and a small change of that needs no other.
func (t *Table) Fit(ctx context.Context, window Band) (*Fit, error) {
	band := window.outward().Within(t.Band)
	if !(band.From < band.To) { // The window is narrower than rounding.
		const margin = 1.01
		band = Band{window.From / margin, window.To * margin}.outward().Within(t.Band)
	}
	return fits.get(ctx, fitID{t.ID, band}, func() (*Fit, error) { return Make(ctx, t.Constants, band, MostTerms, 0) })
}

// Closer returns the fits that follow the table more closely than its usual one, from the fewest terms to the most.
func (t *Table) Closer(ctx context.Context, usual *Fit) ([]*Fit, error) {
	return closer.get(ctx, fitID{t.ID, usual.Band}, func() (all []*Fit, err error) {
		low, high := omegasWithin(usual.Band, t.Constants)
		results, err := fit.Closer(ctx, fit.Data{Index: t.Index, Points: t.Points}, low, high)
		for _, r := range results {
			if r.RMS < usual.RMS {
				all = append(all, printable(r, t.Constants, usual.Band))
			}
		}
		return all, err
	})
}

// cache keeps results, and forgets the oldest when it is full.
type cache[K comparable, V *Table | *Fit | *Spectrum | []*Fit] struct {
	most int

	lock   sync.Mutex
	values map[K]V
	order  []K
}

// get returns a kept result even if ctx has ended. Otherwise it computes one, and keeps it unless that fails.
func (c *cache[K, V]) get(ctx context.Context, key K, compute func() (V, error)) (V, error) {
	c.lock.Lock()
	value, known := c.values[key]
	c.lock.Unlock()
	if known {
		return value, nil
	}
	if err := ctx.Err(); err != nil {
		return value, err
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	if first, known := c.values[key]; known { // Another goroutine was quicker.
		return first, nil
	}
	c.values[key], c.order = value, append(c.order, key)
	if len(c.order) > c.most {
		delete(c.values, c.order[0])
		c.order = c.order[1:]
	}
	return value, nil
}
