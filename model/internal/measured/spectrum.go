package measured

import (
	"context"
	"crypto/sha256"
	"path/filepath"

	"qcmt/model/internal/optical"
)

// Spectrum is a user's measurement as it was read. It is not changed once made.
type Spectrum struct {
	*optical.Spectrum
	ID SpectrumID
}

// SpectrumID is an ID, with the kind of scene that the file was read for.
type SpectrumID struct {
	ID
	optical.Subject
}

var spectra = cache[SpectrumID, *Spectrum]{most: 8, values: map[SpectrumID]*Spectrum{}}

// ReadSpectrum is Read for a spectrum.
func ReadSpectrum(ctx context.Context, path, columns string, of optical.Subject) (*Spectrum, error) {
	data, err := readFile(ctx, path)
	if err != nil {
		return nil, err
	}
	id := SpectrumID{ID{sha256.Sum256(data), filepath.Base(path), columns}, of}
	return spectra.get(ctx, id, func() (*Spectrum, error) {
		spectrum, err := optical.ParseSpectrum(ctx, id.name, data, columns, of)
		return &Spectrum{spectrum, id}, err
	})
}
