package parameters

import (
	"cmp"
	"context"
	"errors"
	"math"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

const (
	timeRatio   = 1.15 // of one step in a pulse's width or record
	centreSteps = 40   // across the window
)

// pulseNumber is one of the numbers of a pulse.
type pulseNumber struct {
	label string
	part  func(*model.Pulse) *float64
	shown func(x float64) units.Quantity
	read  func(typed string) (float64, error)
	next  func(x, steps float64) float64
}

func pulseRows(state view.State) (rows []Row) {
	s, ruler := state.Scene, state.Ruler()
	low, high := s.Range()
	longer := func(t, steps float64) float64 {
		shown := ruler.Time(t * math.Pow(timeRatio, steps))
		shown.Value = text.Round(shown.Value, 3)
		return shown.Length()
	}
	higher := func(omega, steps float64) float64 {
		if ruler.Unit.IsLength() {
			steps = -steps
		}
		return ruler.Omega(text.Round(ruler.X(omega+steps*(high-low)/centreSteps), view.Digits(s)))
	}
	for _, number := range []pulseNumber{
		{"pulse center", func(p *model.Pulse) *float64 {
			return &p.Center
		}, ruler.Unit.FromOmega, s.ParseFrequency, higher},
		{"pulse width", func(p *model.Pulse) *float64 { return &p.Width }, ruler.Time, s.ParseTime, longer},
		{"watch until", func(p *model.Pulse) *float64 { return &p.Until }, ruler.Time, s.ParseTime, longer},
	} {
		rows = append(rows, number.row(state))
	}
	return rows
}

func (n pulseNumber) row(state view.State) Row {
	filled := state.Pulse.Filled(state.Scene)
	now := *n.part(&filled)
	put := func(x float64, err error) (view.State, error) {
		edited := state
		*n.part(&edited.Pulse) = x
		return edited, cmp.Or(err, edited.Pulse.Filled(state.Scene).Check(state.Scene))
	}
	return Row{
		model.Parameter{Key: n.label, Label: n.label, Text: n.shown(now).Format(view.Digits(state.Scene))},
		func(_ context.Context, direction int, fine bool) (view.State, error) {
			if fine {
				return put(n.next(now, float64(direction)/10), nil)
			}
			return put(n.next(now, float64(direction)), nil)
		},
		func(_ context.Context, typed string) (view.State, error) {
			return put(n.read(control.InUnit(typed, n.shown(now).Unit)))
		},
	}
}

// sweepRow is the lower (0) or upper (1) end of the sweep.
func sweepRow(state view.State, label string, end int) Row {
	knob, r := state.Swept()
	knob.Value.Value = [2]float64{r.From, r.To}[end]
	put := func(x float64, err error) (view.State, error) {
		edited := state
		edited.Sweep = view.Range{Key: r.Key, From: r.From, To: r.To}
		*[2]*float64{&edited.Sweep.From, &edited.Sweep.To}[end] = x
		if err == nil {
			_, err = state.Scene.WithNumber(knob.Key, x)
		}
		if err == nil && edited.Sweep.From >= edited.Sweep.To {
			err = errors.New("the sweep must run upward; move its other end first")
		}
		return edited, err
	}
	return Row{
		model.Parameter{Key: label, Label: label, Text: knob.Value.Format(5)},
		func(_ context.Context, direction int, fine bool) (view.State, error) {
			return put(knob.Stepped(direction, fine))
		},
		func(_ context.Context, typed string) (view.State, error) { return put(knob.Read(typed)) },
	}
}

// frequencyRow moves the cursor, in steps that shrink near the poles of a frame.
func frequencyRow(state view.State, frame *view.Frame) Row {
	var modes []study.Mode
	if frame != nil {
		modes = frame.Solution.Window
	}
	shown := state.Ruler().Unit.FromOmega(state.Cursor)
	return Row{
		model.Parameter{Key: Frequency, Label: Frequency, Text: shown.Format(view.Digits(state.Scene))},
		func(_ context.Context, direction int, _ bool) (view.State, error) {
			edited := state
			err := edited.StepCursor(direction, modes)
			return edited, err
		},
		func(_ context.Context, typed string) (edited view.State, err error) {
			edited = state
			edited.Cursor, err = state.Scene.ParseFrequency(control.InUnit(typed, shown.Unit))
			if low, high := state.Scene.Range(); err == nil && (edited.Cursor < low || edited.Cursor > high) {
				err = errors.New("that lies outside the window; - zooms out, and < and > pan")
			}
			return edited, err
		},
	}
}
