package study

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
)

// MaxSteps is the most values that a KnobRange may take.
const MaxSteps = 10_000

// KnobRange is the values through which a knob is turned, and the troubles met on the way.
type KnobRange struct {
	Scene   model.Scene
	Knob    control.Knob
	Values  []float64
	Notices []model.Notice
	// Fit is the largest effect of the fits to measured materials so far. It is zero while that is negligible.
	Fit model.Notice
}

// NewKnobRange includes both ends. A whole-number knob takes each value at most once.
func NewKnobRange(s model.Scene, knob control.Knob, from, to float64, steps int) (KnobRange, error) {
	if steps < 2 || steps > MaxSteps {
		return KnobRange{}, fmt.Errorf("%d steps is out of range; allowed: 2 to %d", steps, MaxSteps)
	}
	if from == to {
		return KnobRange{}, errors.New("the sweep's two ends are the same; give a range")
	}
	c := KnobRange{Knob: knob, Values: sample.Span(steps, from, to), Scene: s}
	for i, x := range c.Values {
		c.Values[i] = text.Round(x, 14)
		if knob.Whole {
			c.Values[i] = math.Round(x)
		}
	}
	c.Values = slices.Compact(c.Values)
	for _, end := range []float64{from, to} {
		if _, err := s.WithNumber(knob.Key, end); err != nil {
			return KnobRange{}, fmt.Errorf("the sweep cannot reach %s: %w", text.Exact(end), err)
		}
	}
	return c, nil
}

// at returns the scene at a value, or notes why there is none.
func (c *KnobRange) at(value float64) (model.Scene, bool) {
	s, err := c.Scene.WithNumber(c.Knob.Key, value)
	if err != nil {
		c.note(value, err.Error()+".")
	}
	return s, err == nil
}

// note keeps the first few troubles, since the rest are usually the same.
func (c *KnobRange) note(value float64, trouble string) {
	const most = 3
	switch {
	case len(c.Notices) < most:
		words := fmt.Sprintf("At %s = %s: %s", c.Knob.Label, text.Number(value, 6), trouble)
		c.Notices = append(c.Notices, warning(words))
	case len(c.Notices) == most:
		c.Notices = append(c.Notices, warning("Later values have troubles too."))
	}
}

// noteFit keeps an effect of the fits, if it is the largest.
func (c *KnobRange) noteFit(value float64, notices []model.Notice) {
	for _, n := range notices {
		if n.Effect.Severity > c.Fit.Effect.Severity {
			c.Fit = n
			c.Fit.Text = fmt.Sprintf("At %s = %s: %s", c.Knob.Label, text.Number(value, 4), n.Text)
		}
	}
}

// AllNotices returns the troubles, the fits' largest effect, and what holds at every value.
func (c *KnobRange) AllNotices() []model.Notice {
	all := slices.Clone(c.Notices)
	if c.Fit.Text != "" {
		all = append(all, c.Fit)
	}
	return append(all, WithoutFit(c.Scene.Notices())...)
}

// WithoutFit leaves out the fits' effect, so that their effect on another quantity can take its place.
func WithoutFit(notices []model.Notice) []model.Notice {
	return slices.DeleteFunc(slices.Clone(notices), func(n model.Notice) bool { return n.Kind == model.FitError })
}

// WithWorstFit keeps only the largest of the fits' effects on several parts of one result.
func WithWorstFit(notices []model.Notice) []model.Notice {
	var worst []model.Notice
	for _, n := range notices {
		if n.Kind == model.FitError && (worst == nil || n.Effect.Severity > worst[0].Effect.Severity) {
			worst = []model.Notice{n}
		}
	}
	return append(worst, WithoutFit(notices)...)
}
