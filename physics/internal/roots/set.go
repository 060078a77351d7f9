package roots

import (
	"slices"
	"sort"
)

const slant = 0.618 // the golden ratio, which is far from any fraction

// key orders points along a slant, so that no row or column of zeros shares one.
func key(z complex128) float64 { return real(z) + slant*imag(z) }

// run is zeros in ascending order of key.
type run []root

func (r run) indexOf(z complex128) int {
	k := key(z)
	return sort.Search(len(r), func(i int) bool { return key(r[i].at) >= k })
}

// around returns a part of the run that includes all its zeros in a box.
func (r run) around(b Box) run { return r[r.indexOf(b.Min):r.indexOf(b.Max)] }

func (r run) has(b Box) bool {
	return slices.ContainsFunc(r.around(b), func(known root) bool { return b.Contains(known.at) })
}

// set is the known zeros. The latest wait in a short run, so that adding one does not move all the others.
type set struct{ older, latest run }

const mostLatest = 256

func (s *set) has(b Box) bool { return s.latest.has(b) || s.older.has(b) }

func (s *set) add(r root) {
	s.latest = slices.Insert(s.latest, s.latest.indexOf(r.at), r)
	if len(s.latest) > mostLatest {
		s.merge()
	}
}

func (s *set) remove(unwanted func(z complex128) bool) {
	s.merge()
	s.older = slices.DeleteFunc(s.older, func(r root) bool { return unwanted(r.at) })
}

// around returns a run that includes all the zeros in a box.
func (s *set) around(b Box) run {
	s.merge()
	return s.older.around(b)
}

// merge moves the latest zeros among the others, from the top down.
func (s *set) merge() {
	unmoved := len(s.older)
	s.older = append(s.older, s.latest...)
	for i, r := range slices.Backward(s.latest) {
		place := s.older[:unmoved].indexOf(r.at)
		copy(s.older[place+i+1:], s.older[place:unmoved])
		s.older[place+i], unmoved = r, place
	}
	s.latest = s.latest[:0]
}
