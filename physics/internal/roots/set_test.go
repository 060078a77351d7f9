package roots

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetKeepsEveryZeroInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var s set
	var want run
	for range 5 * mostLatest {
		r := root{at: complex(random.Float64(), random.Float64())}
		near := Square(r.at, 1e-12)
		before := s.has(near)
		s.add(r)
		if before || !s.has(near) {
			t.Fatalf("%v is known before it is added, or not after", r.at)
		}
		want = append(want, r)
	}
	slices.SortFunc(want, func(a, b root) int { return cmp.Compare(key(a.at), key(b.at)) })
	if !slices.Equal(s.around(Square(0, 2)), want) {
		t.Error("the zeros are not those added, in order")
	}
}
