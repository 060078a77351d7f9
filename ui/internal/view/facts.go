package view

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/ui/internal/study"
)

// modeFacts describe the picked mode, or another as in "q.2".
var modeFacts = map[string]func(d *drawing, m study.Mode) string{
	"mode":  func(_ *drawing, m study.Mode) string { return strconv.Itoa(m.Label) },
	"omega": func(d *drawing, m study.Mode) string { return d.ruler.Unit.FromOmega(real(m.Omega)).Format(3) },
	"gamma": func(d *drawing, m study.Mode) string {
		return d.ruler.Linear().Unit.FromOmega(-imag(m.Omega)).Format(2)
	},
	"q":                func(_ *drawing, m study.Mode) string { return Quality(m, 3) },
	"lifetime":         func(d *drawing, m study.Mode) string { return d.ruler.Time(m.Lifetime()).Format(3) },
	"verdict":          func(d *drawing, m study.Mode) string { return d.Solution.Verdict(m).Words },
	"energy_defect":    func(d *drawing, m study.Mode) string { return small(d.Solution.Verdict(m).Energy) },
	"born":             func(d *drawing, m study.Mode) string { return small(d.Solution.Verdict(m).Born) },
	"drift":            func(d *drawing, m study.Mode) string { return small(d.Solution.Verdict(m).Drift) },
	"textbook_error":   func(d *drawing, m study.Mode) string { return small(d.Solution.Verdict(m).Textbook) },
	"textbook_verdict": func(d *drawing, m study.Mode) string { return d.Solution.Verdict(m).TextbookWords },
	"q_rad": func(_ *drawing, m study.Mode) string {
		radiated, _ := m.Rates()
		return PartialQ(m, radiated)
	},
	"q_abs": func(_ *drawing, m study.Mode) string {
		_, absorbed := m.Rates()
		return PartialQ(m, absorbed)
	},
	"direct_power": func(d *drawing, m study.Mode) string {
		return small(cx.Abs2(d.Solution.Expansion.CMT(nil).First(d.scene.Element, complex(real(m.Omega), 0))))
	},
	"cmt_error": func(d *drawing, m study.Mode) string { return small(d.Solution.Verdict(m).Error) },
}

var curveFacts = map[string]func(d *drawing, c *study.Curves) string{
	"qcmt_error": func(_ *drawing, c *study.Curves) string { return errorText(c.Errors.QCMT) },
	"cmt1_error": func(_ *drawing, c *study.Curves) string { return errorText(c.Errors.CMT1) },
	"cmt2_error": func(_ *drawing, c *study.Curves) string { return errorText(c.Errors.CMT2) },
	"cmt3_error": func(_ *drawing, c *study.Curves) string { return errorText(c.Errors.CMT3) },
	"cmt1_power": func(d *drawing, c *study.Curves) string {
		return text.Number(slices.Max(d.Solution.PowerOut(d.ctx, c.Omega, d.State.Switches)), 2)
	},
	"background": func(_ *drawing, c *study.Curves) string {
		_, background := c.Parts()
		return text.Number(real(background[len(c.Omega)/2]), 3)
	},
	"most_power":    func(_ *drawing, c *study.Curves) string { return small(slices.Max(each(c.Exact, cx.Abs2))) },
	"most_absorbed": (*drawing).mostAbsorbed,
	"least_power":   func(_ *drawing, c *study.Curves) string { return small(slices.Min(each(c.Exact, cx.Abs2))) },
	"term_max": func(d *drawing, _ *study.Curves) string {
		largest := 0.0
		for _, m := range d.Solution.Window {
			largest = max(largest, cmplx.Abs(m.Term(d.scene.Element, complex(real(m.Omega), 0))))
		}
		return text.Number(largest, 2)
	},
	"born_max": func(_ *drawing, c *study.Curves) string { return text.Number(slices.Max(each(c.Born, cmplx.Abs)), 2) },
}

var sceneFacts = map[string]func(d *drawing) string{
	"index":    func(d *drawing) string { return text.Number(real(d.firstIndex()), 4) },
	"size":     func(d *drawing) string { return d.scene.LengthUnit().FromLength(d.scene.Size()).Format(4) },
	"view":     func(d *drawing) string { return d.State.View.Sheet().Name },
	"quantity": func(d *drawing) string { return display.QuantityNames[d.State.Quantity] },
	"model":    func(d *drawing) string { return display.ModelNames[d.State.Model] },
	"cursor":   func(d *drawing) string { return d.ruler.Unit.FromOmega(d.focusFrequency()).Format(Digits(d.scene)) },
	"played":   func(d *drawing) string { return strconv.Itoa(100 * d.State.Tick / max(d.Ticks, 1)) },
	"picked": func(d *drawing) string {
		knob, _ := d.State.Swept()
		return knob.Value.Format(4)
	},
	"edited":       (*drawing).edited,
	"off":          (*drawing).termsOff,
	"picks":        func(d *drawing) string { return strconv.Itoa(d.State.Picks) },
	"angle":        func(d *drawing) string { return text.Number(d.scene.Angle, 4) },
	"order":        func(d *drawing) string { return strconv.Itoa(d.scene.Order) },
	"modes":        func(d *drawing) string { return strconv.Itoa(len(d.Solution.Expansion.Modes)) },
	"window_modes": func(d *drawing) string { return strconv.Itoa(len(d.Solution.Window)) },
	"modes_on": func(d *drawing) string {
		off := func(m study.Mode) bool { return !d.State.Switches.On(m.ID) }
		return strconv.Itoa(len(slices.DeleteFunc(slices.Clone(d.Solution.Window), off)))
	},
	"splitting": func(d *drawing) string { return d.gap(func(z complex128) float64 { return real(z) }) },
	"gap":       func(d *drawing) string { return d.gap(cmplx.Abs) },
	"loss":      func(d *drawing) string { return text.Number(imag(d.firstIndex()), 3) },
	"zero": func(d *drawing) string {
		return d.ofZero("no known place", func(z study.Zero) string { return d.ruler.Place(z.Omega) })
	},
	"zero_side": func(d *drawing) string { return d.ofZero("out of the window", d.Solution.Side) },
	"cmt2_q":    (*drawing).secondQ,
	"power": func(d *drawing) string {
		return small(cx.Abs2(d.Solution.Exact(d.ctx, []float64{d.focusFrequency()})[0]))
	},
}

// mostAbsorbed is the largest share of the power that comes out by no channel, at the window's resonances.
func (d *drawing) mostAbsorbed(*study.Curves) string {
	most := 0.0
	for _, m := range d.Solution.Window {
		s, left := d.Solution.Body.Exact(complex(real(m.Omega), 0)), 1.0
		for out := range s {
			left -= cx.Abs2(s[out][d.scene.Element.In])
		}
		most = max(most, left)
	}
	return text.Number(math.Round(most*1e3)/1e3, 2)
}

// edited names the parameters that have changed since the step began. Zooming changes none.
func (d *drawing) edited() string {
	if d.State.Start == nil {
		return "nothing"
	}
	before, names := d.State.Start.Scene, []string(nil)
	if len(before.Layers) != len(d.scene.Layers) {
		return "layers"
	}
	for layer := range max(len(before.Layers), 1) {
		for _, p := range d.scene.Parameters(layer) {
			name := p.Key[strings.LastIndex(p.Key, ".")+1:]
			if name != "oscillators" && !strings.Contains(p.Key, "window") && before.Get(p.Key) != d.scene.Get(p.Key) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return cmp.Or(strings.Join(slices.Compact(names), " "), "nothing")
}

// termsOff names what is switched off.
func (d *drawing) termsOff() string {
	w, names := d.State.Switches, []string(nil)
	for name, off := range map[string]bool{"born": w.NoBorn, "static": w.NoStatic, "negative": w.NoNegative,
		"continuum": w.NoContinuum, "modes": w.Only || slices.ContainsFunc(d.Solution.Window, func(m study.Mode) bool {
			return !w.On(m.ID)
		})} {
		if off {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return cmp.Or(strings.Join(names, " "), "nothing")
}

// firstIndex is the first layer's, or else the substrate's.
func (d *drawing) firstIndex() complex128 {
	if len(d.scene.Layers) == 0 {
		return complex(d.scene.Substrate.Index, d.scene.Substrate.K)
	}
	return d.scene.Layers[0].Index()
}

// ofZero describes the picked zero, or else the first.
func (d *drawing) ofZero(gone string, describe func(study.Zero) string) string {
	if z, picked := d.Zeros.Find(d.State.Zero); picked {
		return describe(z)
	}
	if d.Zeros == nil {
		return Missing
	}
	if len(d.Zeros.List) == 0 {
		return gone
	}
	return describe(d.Zeros.List[0])
}

// secondQ is the Q of CMT₂'s pole that is nearest to the picked mode.
func (d *drawing) secondQ() string {
	poles := d.Solution.Roots(d.State.Switches, false, nil).SecondPoles
	if len(poles) == 0 || d.Picked.ID == 0 {
		return Missing
	}
	pole := slices.MinFunc(poles, func(a, b complex128) int {
		return cmp.Compare(cx.Abs2(a-d.Picked.Omega), cx.Abs2(b-d.Picked.Omega))
	})
	return text.Number(math.Abs(real(pole)/(2*imag(pole))), 3)
}

// gap measures the difference of the two strongest modes.
func (d *drawing) gap(measure func(complex128) float64) string {
	modes := slices.SortedStableFunc(slices.Values(d.Solution.Window), func(a, b study.Mode) int {
		return int(math.Copysign(1, b.Strength-a.Strength))
	})
	if len(modes) < 2 {
		return "0"
	}
	return d.ruler.Linear().Unit.FromOmega(math.Abs(measure(modes[0].Omega - modes[1].Omega))).Format(2)
}

// SampleFact returns words about as long as a fact's can be, by which to keep room for it.
func SampleFact(name string) string {
	base, _, _ := strings.Cut(strings.TrimPrefix(name, AtStart), ".")
	return cmp.Or(map[string]string{"zero": "0.0000 + 0.0000i", "zero_side": "out of the window"}[base], "0.0000")
}

// Missing stands for a fact that does not exist at the moment.
const Missing = "-"

// AtStart before a fact's name asks for its value in the state's Start.
const AtStart = "start."

// startFacts measures those once for each step.
func (d *drawing) startFacts() (map[string]string, error) {
	if d.State.Start == nil || d.started == d.State.Start {
		return d.atStart, nil
	}
	start := *d.State.Start
	start.Facts = nil
	for _, name := range d.State.Facts {
		if fact, asked := strings.CutPrefix(name, AtStart); asked {
			start.Facts = append(start.Facts, fact)
		}
	}
	frame, err := new(Builder).Finish(d.ctx, start)
	if err != nil {
		return nil, err
	}
	d.started, d.atStart = d.State.Start, frame.Facts
	return d.atStart, nil
}

// CheckFact refuses a name that is no fact.
func CheckFact(name string) error {
	base, number, numbered := strings.Cut(strings.TrimPrefix(name, AtStart), ".")
	if n, err := strconv.Atoi(number); numbered && (err != nil || n < 1 || modeFacts[base] == nil) {
		return fmt.Errorf("%s is no figure; only a mode's figures take its number, like {q.2}",
			text.Quote("{"+name+"}"))
	}
	known := slices.Concat(slices.Sorted(maps.Keys(modeFacts)), slices.Sorted(maps.Keys(curveFacts)),
		slices.Sorted(maps.Keys(sceneFacts)))
	_, err := text.Choose("figure", base, known)
	return err
}

// gatherFacts measures those that the state asks for. One that does not exist now is a dash.
func (d *drawing) gatherFacts() error {
	d.Facts = map[string]string{}
	for _, name := range d.State.Facts {
		if fact, asked := strings.CutPrefix(name, AtStart); asked {
			facts, err := d.startFacts()
			if err != nil {
				return err
			}
			d.Facts[name] = cmp.Or(facts[fact], Missing)
			continue
		}
		base, number, _ := strings.Cut(name, ".")
		m, value := d.Picked, Missing
		if n, err := strconv.Atoi(number); err == nil {
			m = (study.Mode{})
			if n <= len(d.Solution.Window) {
				m = d.Solution.Window[n-1]
			}
		}
		switch {
		case sceneFacts[base] != nil:
			value = sceneFacts[base](d)
		case modeFacts[base] != nil && m.ID != 0:
			value = modeFacts[base](d, m)
		case curveFacts[base] != nil && d.Solution.Expansion.Usable():
			errors, data := d.Errors, d.Data
			c, err := d.spectrum()
			if err != nil {
				return err
			}
			value, d.Errors, d.Data = curveFacts[base](d, c), errors, data
		}
		d.Facts[name] = value
	}
	return nil
}
