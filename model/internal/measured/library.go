package measured

import (
	"cmp"
	_ "embed" // for the library
	"encoding/json"
	"slices"
	"sync"
)

// Material is an entry of the library.
type Material struct {
	Name   string `json:"name"`
	Source string `json:"source"`
	// InAir says that n is relative to air, as in a glass catalogue.
	InAir bool `json:"in_air,omitempty"`
	// Fits run from the narrowest band to the widest, which covers the others.
	Fits []*Fit `json:"fits"`
}

//go:embed library.json
var libraryFile []byte

// Library returns the built-in materials, which the command in the folder generate makes. Do not change them.
var Library = sync.OnceValue(func() (all []Material) {
	if err := json.Unmarshal(libraryFile, &all); err != nil {
		panic(err) // The file is part of the program.
	}
	return all
})

// Widest returns the fit that covers all the others.
func (m *Material) Widest() *Fit { return m.Fits[len(m.Fits)-1] }

// Fit returns the one with the fewest terms among those that cover a window and are about as good as the
// narrowest of them. It returns nil if none does.
func (m *Material) Fit(window Band, mostTerms int) *Fit {
	const goodEnough, alike = 1e-4, 1.5
	usable := slices.DeleteFunc(slices.Clone(m.Fits), func(f *Fit) bool {
		return !f.Covers(window) || len(f.Terms) > mostTerms
	})
	if len(usable) == 0 {
		return nil
	}
	most := max(goodEnough, alike*usable[0].RMS)
	usable = slices.DeleteFunc(usable, func(f *Fit) bool { return f.RMS > most })
	return slices.MinFunc(usable, func(f, g *Fit) int {
		return cmp.Or(cmp.Compare(len(f.Terms), len(g.Terms)), cmp.Compare(f.RMS, g.RMS))
	})
}
