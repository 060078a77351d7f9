package ui

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/model"
	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/internal/view"
)

// row is a line of the parameter list: one of the scene's, or one of the view's.
type row struct {
	scene.Param
	step func(direction int, fine bool) error
	set  func(typed string) error
}

func (e *explorer) rows() (rows []row) {
	if e.state.View == scene.Pulse {
		rows = e.pulseRows()
	}
	for _, param := range e.state.Scene.Params(e.layer) {
		if f := e.solved(); param.Key == "modes" && f != nil && e.state.Scene.Modes == 0 && f.Solution.Expansion.Usable() {
			param.Text += fmt.Sprintf(" (%d)", len(f.Solution.Expansion.Modes))
		}
		if f := e.solved(); param.Key == "split" && f != nil && f.Split != scene.Automatic && f.Split != e.state.Scene.Split {
			param.Text += " (" + scene.SplitNames[f.Split] + ")"
		}
		rows = append(rows, row{
			param,
			func(direction int, fine bool) error { return e.take(e.state.Scene.Step(param.Key, direction, fine)) },
			func(typed string) error { return e.take(e.state.Scene.With(param.Key, typed)) },
		})
		if e.state.View == scene.Sweep && param.Key == e.state.Sweep.Key {
			rows = append(rows, e.sweepRow(" sweep from", 0), e.sweepRow(" sweep to", 1))
		}
	}
	return rows
}

func (e *explorer) take(s scene.Scene, err error) error {
	e.edit(s, err)
	return err
}

func (e *explorer) pulseRows() []row {
	s, ruler := e.state.Scene, e.state.Ruler()
	shot := e.state.Shot.Filled(s)
	low, high := s.Range()
	line := func(label, shown string, part func(*model.Shot) *float64, read func(string) (float64, error), next func(x, steps float64) float64) row {
		put := func(x float64) error {
			changed := e.state.Shot
			*part(&changed) = x
			err := changed.Filled(s).Check(s)
			if err == nil {
				e.state.Shot = changed
			}
			return err
		}
		return row{
			scene.Param{Key: label, Label: label, Text: shown},
			func(direction int, fine bool) error { return put(next(*part(&shot), stride(direction, fine))) },
			func(typed string) error {
				x, err := read(typed)
				if err != nil {
					return err
				}
				return put(x)
			},
		}
	}
	longer := func(t, steps float64) float64 {
		shown := ruler.Time(t * math.Pow(1.15, steps))
		shown.Value = text.Round(shown.Value, 3)
		return shown.Length()
	}
	higher := func(omega, steps float64) float64 {
		if ruler.Unit.IsLength() {
			steps = -steps
		}
		return ruler.Omega(text.Round(ruler.X(omega+steps*(high-low)/40), view.Digits(s)))
	}
	return []row{
		line("pulse center", ruler.Unit.FromOmega(shot.Center).Format(view.Digits(s)), func(p *model.Shot) *float64 { return &p.Center }, s.ReadFrequency, higher),
		line("pulse width", ruler.Time(shot.Width).Format(3), func(p *model.Shot) *float64 { return &p.Width }, s.ReadTime, longer),
		line("watch until", ruler.Time(shot.Until).Format(3), func(p *model.Shot) *float64 { return &p.Until }, s.ReadTime, longer),
	}
}

func stride(direction int, fine bool) float64 {
	if fine {
		return float64(direction) / 10
	}
	return float64(direction)
}

// sweepRow is the lower (0) or upper (1) end of the sweep.
func (e *explorer) sweepRow(label string, end int) row {
	knob, r := e.state.Swept()
	shown := knob.Value
	shown.Value = [2]float64{r.From, r.To}[end]
	put := func(x float64) error {
		*[2]*float64{&r.From, &r.To}[end] = x
		if _, err := e.state.Scene.Turn(knob, x); err != nil {
			return err
		}
		if r.From >= r.To {
			return errors.New("the sweep must run upward; move its other end first")
		}
		e.state.Sweep, e.state.Sweep.Halted = r, false
		return nil
	}
	return row{
		scene.Param{Key: label, Label: label, Text: shown.Format(5)},
		func(direction int, fine bool) error {
			there := knob
			there.Value = shown
			x, err := there.Stepped(direction, fine)
			if err != nil {
				return err
			}
			return put(x)
		},
		func(typed string) error {
			x, err := knob.Read(typed)
			if err != nil {
				return err
			}
			return put(x)
		},
	}
}

func (e *explorer) pickedRow() (rows []row, at int) {
	rows = e.rows()
	return rows, max(slices.IndexFunc(rows, func(r row) bool { return r.Key == e.row }), 0)
}

func (e *explorer) stepRow(direction int) {
	rows, at := e.pickedRow()
	e.pick(rows[(at+direction+len(rows))%len(rows)].Key)
}

func (e *explorer) turn(direction int, fine bool) {
	rows, at := e.pickedRow()
	if e.accepted(rows[at].step(direction, fine)) {
		if _, err := e.state.Scene.Knob(e.row); err == nil {
			e.hold()
		}
	}
}

func (e *explorer) typeValue() {
	rows, at := e.pickedRow()
	r := rows[at]
	e.ask(r.Label+" (now "+r.Text+"): ", "", func(typed string) {
		// The scene may have moved on since the question, as when its file is reloaded.
		if rows, at := e.pickedRow(); rows[at].Key == r.Key {
			e.accepted(rows[at].set(typed))
		}
	})
}
