package physics_test

import (
	"fmt"
	"testing"

	"qcmt/model"
	"qcmt/physics"
)

func scatterer(tb testing.TB, s model.Scene) physics.Scatterer {
	tb.Helper()
	body, err := s.Scatterer()
	if err != nil {
		tb.Fatal(err)
	}
	return body
}

func findZeros(tb testing.TB, s model.Scene) physics.Zeros {
	tb.Helper()
	low, high := s.Range()
	z, err := physics.FindZeros(tb.Context(), scatterer(tb, s), s.Element, low, high)
	if err != nil {
		tb.Fatal(err)
	}
	return z
}

func sameList(tb testing.TB, what string, got, want []complex128, tolerance float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("%s: got %v, want %v", what, got, want)
	}
	for i := range got {
		near(tb, fmt.Sprint(what, " ", i+1), got[i], want[i], tolerance)
	}
}

func TestZerosAndCMTPolesHaveTheReferenceValues(t *testing.T) {
	sameList(t, "lossy sphere's zero", findZeros(t, open(t, "sphere", "k=0.1")).Omegas, []complex128{
		0.9448267756 + 0.0226399954i, 1.0161751713 + 0.5012394665i, 1.7052739709 + 0.0285029555i,
		2.4203125643 + 0.0051430005i, 3.1248541566 - 0.0139582068i, 3.8263251360 - 0.0313030853i}, 1e-9)
	sameList(t, "film's zero", findZeros(t, open(t, "slab", "index=3", "substrate=1.5", "element=S11")).Omegas,
		[]complex128{1.0471975512 - 0.0675775180i}, 1e-9)
	sameList(t, "critical coupling",
		findZeros(t, open(t, "sphere", "polarization=TE", "k=0.1133343261", "window=0.5,0.9")).Omegas,
		[]complex128{0.6752534157}, 1e-9)
	s := solve(t, open(t, "sphere"))
	cmt := physics.NewCMT(s.Traits, s.Window())
	sameList(t, "CMT₂'s pole", cmt.SecondPoles(), []complex128{
		0.9464807308 - 0.0007097990i, 1.0996642688 - 0.5835880678i, 1.6692741968 - 0.0466693359i,
		2.3986501659 - 0.0529869847i, 3.1073812368 - 0.0512604183i, 3.8087838430 - 0.0483242681i}, 1e-9)
	sameList(t, "CMT₁'s zero", cmt.FirstZeros(s.Element), []complex128{
		0.9641826339 - 0.0920574066i, 1.3386608835 + 0.8578257346i, 1.5670473627 - 0.0530854366i,
		2.3328443474 + 0.0228621508i, 3.0593403164 + 0.0279425009i, 3.7681588981 + 0.0200513306i}, 1e-9)
}

func BenchmarkZeros(b *testing.B) {
	for _, name := range []string{"sphere", "slab", "bragg-cavity", "gold-sphere", "faraday"} {
		s := open(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				findZeros(b, s)
			}
		})
	}
}
