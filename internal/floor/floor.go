// Package floor times benchmarks against the floor: a bare sum of 200 Lorentzians at 1000 frequencies, which is the
// least that any mode expansion does. A ratio of best times holds from one machine, and one load, to the next.
package floor

import (
	"math"
	"testing"
	"time"
)

const frequencies, poles = 1000, 200

// total keeps the compiler from dropping the sum.
var total complex128 //nolint:unused // It is only written.

// Sum does the floor's work once.
func Sum() {
	const step, spacing, width, residue = 0.004, 0.5, 0.1, 0.3 + 0.1i
	for i := range frequencies {
		for m := range poles {
			detuning := step*float64(i) - spacing*float64(m)
			scale := 1 / (detuning*detuning + width*width)
			total += residue * complex(scale*detuning, -scale*width)
		}
	}
}

// Time runs work as a benchmark's loop. It reports the best time, in milliseconds and in floors.
// The floor is timed between the runs, so that both meet the same load.
func Time(b *testing.B, work func()) {
	const fewestFloors, runsPerFloor = 50, 4
	best, unit := time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
	for range fewestFloors {
		unit = min(unit, timed(Sum))
	}
	var sinceFloor time.Duration
	for b.Loop() {
		took := timed(work)
		best, sinceFloor = min(best, took), sinceFloor+took
		if sinceFloor > runsPerFloor*unit {
			b.StopTimer()
			unit, sinceFloor = min(unit, timed(Sum)), 0
			b.StartTimer()
		}
	}
	b.ReportMetric(float64(best)/float64(time.Millisecond), "best-ms")
	b.ReportMetric(float64(best)/float64(unit), "floors")
}

func timed(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}
