package sphere

import (
	"math"
	"testing"

	"qcmt/physics/material"
)

func TestEfficiencyAllocatesNothing(t *testing.T) {
	c := Config{Ambient: 1, Layers: []Layer{{0.5, material.Index(4 + 0.1i)}, {1, material.Index(2)}}}
	if n := testing.AllocsPerRun(10, func() { _, _ = ExactEfficiency(c, 4) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestEfficiencyRefusesABadFrequency(t *testing.T) {
	for _, omega := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := ExactEfficiency(Config{Ambient: 1, Layers: []Layer{{1, material.Index(2)}}}, omega); err == nil {
			t.Errorf("ω = %v gives no error", omega)
		}
	}
}
