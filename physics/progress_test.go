package physics_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"qcmt/internal/progress"
	"qcmt/internal/sample"
	"qcmt/physics"
)

// watcher is a context that calls look whenever the work asks if it has ended.
type watcher struct {
	context.Context //nolint:containedctx // It is one itself.
	mutex           sync.Mutex
	look            func()
}

func (w *watcher) Err() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.look()
	return w.Context.Err()
}

func solveAndSum(ctx context.Context, body physics.Body) error {
	e, err := physics.Expand(ctx, body, physics.Options{Low: visibleLow, High: visibleHigh, Modes: 600})
	if err != nil {
		return err
	}
	_, err = e.Spectrum(ctx, physics.Element{}, sample.Span(200, visibleLow, visibleHigh))
	return err
}

func TestEachPhaseOfALongSumIsCounted(t *testing.T) {
	var meter progress.Meter
	var said strings.Builder
	ctx := &watcher{Context: progress.With(t.Context(), &meter), look: func() { said.WriteString(meter.Words(0)) }}
	if err := solveAndSum(ctx, mirror(t, "glass").body); err != nil {
		t.Fatal(err)
	}
	for _, noun := range []string{"poles", "modes", "frequencies"} {
		if !strings.Contains(said.String(), noun) {
			t.Errorf("no %s were counted", noun)
		}
	}
}

// meteredBody calls step for each evaluation of its denominator, each mode, and each overlap.
type meteredBody struct {
	physics.Body
	step func()
}

type meteredFamily struct {
	physics.Family
	step func()
}

type meteredDrive struct {
	physics.Drive
	step func()
}

func (b meteredBody) Families() []physics.Family {
	return []physics.Family{meteredFamily{b.Body.Families()[0], b.step}}
}

func (b meteredBody) Drive(omega complex128) physics.Drive {
	return meteredDrive{b.Body.Drive(omega), b.step}
}

func (f meteredFamily) LogDenominator(omega complex128) complex128 {
	f.step()
	return f.Family.LogDenominator(omega)
}

func (f meteredFamily) Wavefunction(pole complex128) physics.Wavefunction {
	f.step()
	return f.Family.Wavefunction(pole)
}

func (d meteredDrive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	d.step()
	return d.Drive.Couplings(w, at)
}

func TestALongSumEndsSoonAfterItsContext(t *testing.T) {
	const moments, mostStepsAfter = 12, 1000 // That allows for one pass over the modes.
	stepsIfEndedAt := func(last int64) (int64, error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var steps atomic.Int64
		err := solveAndSum(ctx, meteredBody{mirror(t, "glass").body, func() {
			if steps.Add(1) == last {
				cancel()
			}
		}})
		return steps.Load(), err
	}
	whole, err := stepsIfEndedAt(0)
	if err != nil {
		t.Fatal(err)
	}
	for last := int64(1); last < whole; last += whole / moments {
		steps, err := stepsIfEndedAt(last)
		if !errors.Is(err, context.Canceled) || steps-last > mostStepsAfter {
			t.Errorf("ended at step %d of %d, it went on for %d and gave %v", last, whole, steps-last, err)
		}
	}
}
