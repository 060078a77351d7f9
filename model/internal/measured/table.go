package measured

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"qcmt/internal/document"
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
	tables = cache[ID, *Table]{most: 16}
	fits   = cache[fitID, *Fit]{most: 512}
)

// Read reads a file anew. Its error is fs.ErrNotExist if there is none.
func Read(path, columns string) (*Table, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return nil, fs.ErrPermission
	case err != nil:
		return nil, fs.ErrNotExist
	case !info.Mode().IsRegular() && !info.IsDir(): // Opening a pipe would wait for a writer.
		return nil, errors.New("this is not an ordinary file; save the table in one")
	}
	data, err := document.ReadUpTo(path, optical.SizeLimit)
	if err != nil {
		return nil, err
	}
	id := ID{sha256.Sum256(data), filepath.Base(path), columns}
	return tables.get(id, func() (*Table, error) {
		constants, err := optical.Parse(id.name, data, columns)
		if err != nil {
			return nil, err
		}
		return &Table{constants, id, Between(constants.Low, constants.High)}, nil
	})
}

// Fit returns the fit for a window that the table covers. It is made over a slightly wider
// band with round ends, so that it depends on the window alone, and a small change of that needs no other.
func (t *Table) Fit(window Band) (*Fit, error) {
	band := window.outward().Within(t.Band)
	if !(band.From < band.To) { // The window is narrower than rounding.
		const margin = 1.01
		band = Band{window.From / margin, window.To * margin}.outward().Within(t.Band)
	}
	return fits.get(fitID{t.ID, band}, func() (*Fit, error) { return Make(t.Constants, band, MostTerms) })
}

// cache keeps results, and forgets the oldest when it is full.
type cache[K comparable, V *Table | *Fit] struct {
	most int

	lock   sync.Mutex
	values map[K]func() (V, error)
	order  []K
}

func (c *cache[K, V]) get(key K, compute func() (V, error)) (V, error) {
	c.lock.Lock()
	value, known := c.values[key]
	if !known {
		if c.values == nil {
			c.values = map[K]func() (V, error){}
		}
		value = sync.OnceValues(compute)
		c.values[key], c.order = value, append(c.order, key)
	}
	if len(c.order) > c.most {
		delete(c.values, c.order[0])
		c.order = c.order[1:]
	}
	c.lock.Unlock()
	return value()
}
