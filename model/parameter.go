package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Key describes one of the keys that With takes.
type Key struct {
	Name string
	Kind Kind
	// Numeric says that it names a Number.
	Numeric bool
}

// Kind is the sort of value that a key takes.
type Kind int

// The kinds of Key.
const (
	TextKind     Kind = iota
	ChoiceKind        // one of the key's Choices
	NumberKind        // with a unit, if it is a length or a frequency in a scene that has them
	RangeKind         // two such numbers
	MaterialKind      // a material's name, a table's path or an index
)

// Keys lists those of every geometry.
func Keys() (all []Key) {
	for _, k := range keys {
		if k.get != nil || k.number != nil {
			all = append(all, Key{k.name, k.kind, k.number != nil})
		}
	}
	return all
}

// Parameter is a key of a scene as a list of parameters shows it.
type Parameter struct {
	Key, Label, Text string
	Kind             Kind
	// Main marks the few that matter most, and Captioned those among them that a description of the body must add to
	// its layers' materials and sizes.
	Main, Captioned bool
}

// Parameters lists those of the scene and of one of its layers, most used first.
func (s Scene) Parameters(layer int) (all []Parameter) {
	var places []place
	for _, k := range keys {
		p := place{Scene: &s, key: k, layerAt: layer, folder: "."}
		switch {
		case k.rank == 0 || !p.exists() || k.scope != ofScene && len(s.Layers) == 0:
		case k.scope == ofOscillator:
			for p.termAt = range s.Layers[layer].Oscillators {
				places = append(places, p)
			}
		case k.ofGroup:
			p.layerAt = s.Group(layer)
			fallthrough
		default:
			places = append(places, p)
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Or(a.key.rank-b.key.rank, a.termAt-b.termAt) })
	for _, p := range places {
		k, listed := p.key, folded
		if k.listed != nil {
			listed = k.listed(p)
		}
		if listed != unlisted {
			all = append(all, Parameter{p.String(), p.label(), text.Plain(p.text()), k.kind, listed == main,
				listed == main && k.captioned})
		}
	}
	return all
}

func (p place) label() string {
	label := cmp.Or(p.key.label, p.key.name)
	switch {
	case p.key.scope == ofOscillator && len(p.layer().Oscillators) > 1:
		return label + " " + strconv.Itoa(p.termAt+1)
	case (p.key.name == "epsilon_re" || p.key.name == "epsilon_im") && len(p.layer().Oscillators) > 0:
		return label + "(∞)"
	case p.key.name == "polarization" && p.directionOfE() != "":
		return "E"
	}
	return label
}

func (p place) text() string {
	switch k := p.key; {
	case k.show != nil:
		return k.show(p)
	case k.kind == NumberKind && k.number != nil:
		n, _ := k.number(p) // Only numbers that exist are listed.
		return n.Value.Format(5)
	}
	return p.key.get(p)
}

// Dial is how a Number turns under keys and sliders, in its own unit.
type Dial struct {
	Least, Most float64 // where steps stop, which is sooner than typed values do
	From, To    float64 // the part of that which a slider covers
	Step        float64 // a coarse one; 0 if it is in proportion to the value
	Reach       float64 // of a sweep to each side; 0 if it is in proportion to the value
}

// Dial returns a Number's label in a list of parameters, and how it turns.
func (s Scene) Dial(key string) (label string, d Dial, err error) {
	n, err := s.Number(key)
	if err != nil {
		return "", d, err
	}
	first, _, _ := strings.Cut(n.Key, joint)
	p, _ := s.locate(first) // It has been found under another name, perhaps, like index for n.
	return p.label(), p.key.dial(p), nil
}

func orderDial(p place) Dial {
	l := orderLimits(p)
	return Dial{Least: l.least, Most: l.most, From: l.least, To: 60, Step: 1}
}

// lengthDial keeps to lengths between 1e-4 and 1e4 radians across, at the top of the window.
func lengthDial(p place) Dial {
	n, _ := p.key.number(p)
	_, high := p.Range()
	radians := func(phase float64) float64 { return text.Round(n.Value.Unit.FromLength(phase/high).Value, 1) }
	return Dial{Least: radians(1e-4), Most: radians(1e4), From: radians(0.1), To: radians(30)}
}

// top returns the top of the window, to one digit, in the unit of a frequency.
func (p place) top() units.Quantity {
	n, _ := p.key.number(p)
	_, high := p.Range()
	return rounded(n.Value.Unit.FromOmega(high), 1)
}

// frequencyDial reaches three decades above the window, and down to 0 unless the unit is a wavelength.
func frequencyDial(p place) Dial {
	top := p.top()
	d := Dial{Most: 1e3 * top.Value, To: 5 * top.Value}
	if top.Unit.IsLength() {
		d.Least, d.From = text.Round(top.Value/1e3, 1), text.Round(top.Value/100, 1)
	}
	return d
}

// dampingDial stops short of 0, six decades below the window.
func dampingDial(p place) Dial {
	top := p.top().Value
	return Dial{Least: text.Round(top/1e6, 1), Most: 1e3 * top, From: text.Round(top/100, 1), To: 5 * top}
}

func skewDial(p place) Dial {
	top := p.top().Value
	return Dial{Least: -1e3 * top, Most: 1e3 * top, From: -top, To: top, Step: text.Round(top/50, 1)}
}
