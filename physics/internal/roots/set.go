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
type set struct{ settled, latest run }

const mostLatest = 256

func (s *set) has(b Box) bool { return s.latest.has(b) || s.settled.has(b) }

func (s *set) add(r root) {
	s.latest = slices.Insert(s.latest, s.latest.indexOf(r.at), r)
	if len(s.latest) > mostLatest {
		s.settle()
	}
}

// around returns a run that includes all the zeros in a box.
func (s *set) around(b Box) run {
	s.settle()
	return s.settled.around(b)
}

// settle merges the latest zeros into the others, from the top down.
func (s *set) settle() {
	unmoved := len(s.settled)
	s.settled = append(s.settled, s.latest...)
	for i, r := range slices.Backward(s.latest) {
		place := s.settled[:unmoved].indexOf(r.at)
		copy(s.settled[place+i+1:], s.settled[place:unmoved])
		s.settled[place+i], unmoved = r, place
	}
	s.latest = s.latest[:0]
}
