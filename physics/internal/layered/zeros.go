package layered

import (
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
)

// Zeros is what a search finds of a numerator's roots.
type Zeros struct {
	Omegas   []complex128
	Verified bool // the argument principle counts as many
	Crowded  bool // a crowd reaches into the region, and its innermost members are left out
	TooMany  bool
}

// Zeros searches a numerator, whose roots may be multiple, in a box a little larger than that with Re ω from low
// to high and |Im ω| ≤ high − low. It gives up at once if it expects more than most.
// If the numerator is branched along the imaginary axis, the box keeps to the right of that.
func (f *Finder) Zeros(low, high, most float64, branched bool) Zeros {
	f.search.Repeats = true
	const ofSpacing, ofTop, ofBottom, nearAxis = 0.37, 0.013, 0.11, 1e-6 // uneven, so that no side falls on a zero
	margin := min(ofSpacing*f.spacing, ofTop*high)
	left, depth := low-margin, high-low+margin
	if low > nearAxis*high {
		left = max(left, (1-ofBottom)*low) // A conductor's crowd lies along the imaginary axis.
	} else if branched {
		left = besideCut * high
	}
	cutoff := f.zeroCutoff(high)
	count := f.CountInStrip(low, high, cutoff)
	if count > most {
		return Zeros{TooMany: true}
	}
	holes := f.holes(cutoff, f.features)
	region := roots.Box{Min: complex(left, -depth), Max: complex(high+margin, depth)}
	asked := roots.Box{Min: complex(low, low-high), Max: complex(high, high-low)}
	crowded := slices.ContainsFunc(holes, func(h roots.Box) bool { return asked.Meets(h) && real(h.Min) > 0 })
	if branched {
		region = widenedBesideCut(region, holes)
	} else {
		region = widened(region, holes)
	}
	holes = slices.DeleteFunc(holes, func(h roots.Box) bool { return !region.Contains(h.Min) })
	f.allowFor(count + cx.Abs(region.Max-region.Min)/f.spacing + float64(len(holes))*f.countBelow(cutoff))
	f.seedCrowds(region, 0, cutoff)
	omegas, verified := f.search.Complete(region, holes)
	return Zeros{Omegas: omegas, Verified: verified, Crowded: crowded}
}

// besideCut is how near to a branch cut zeros are sought, over the window's top, if the window starts on it.
const besideCut = 1.13e-4

// widenedBesideCut is widened, but heeds no hole on the imaginary axis or beyond, and does not reach that axis.
func widenedBesideCut(b roots.Box, holes []roots.Box) roots.Box {
	holes = slices.DeleteFunc(slices.Clone(holes), func(h roots.Box) bool { return real(h.Min) <= 0 })
	least := real(b.Min)
	for _, h := range holes {
		least = min(least, real(h.Min)/2)
	}
	b = widened(b, holes)
	b.Min = complex(max(real(b.Min), least), imag(b.Min))
	return b
}

// zeroCutoff is the rank up to which a crowd is followed: as far as the poles always
// are, and then until the rest lies well off the real axis, if that takes few more.
func (s *Survey) zeroCutoff(high float64) float64 {
	const affordable = 200
	least, wanted := max(2*high, fewestPoles/s.density), 0.0
	for _, pole := range s.Singular {
		least = max(least, PastFeature*cx.Abs(pole))
		if imag(pole) != 0 {
			wanted = max(wanted, s.Rank(complex(real(pole), imag(pole)/2)))
		}
	}
	return max(least, min(wanted, affordable/s.density))
}
