package model

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"time"

	"qcmt/internal/text"
	"qcmt/physics"
	"qcmt/physics/grating"
)

// gratingTolerance is about as closely as the exact solution, with its usual orders, can check.
const gratingTolerance = 1e-3

var gratingGeometry = Geometry{
	Name: "grating", SizeKey: "thickness", Efficiencies: [3]string{"R", "T", "A"},
	rules: &rules{
		keys: []string{
			"pitch", "fill", "groove", "groove_columns", "offset", "angle", "substrate", "substrate.n", "substrate.k",
			"substrate_columns", "element", "repeat", "period",
		},
		impliedBy:    "pitch",
		maxLayers:    64,
		polarization: physics.TE,
		tolerance:    gratingTolerance,
		window:       belowDiffraction,
		body:         func(s Scene) (physics.Scatterer, error) { return grating.New(gratingConfig(s)) },
		check:        checkGrating,
		notices:      gratingNotices,
		channels:     stackChannels,
		oneChannel:   "beyond the substrate's critical angle order 0 is not transmitted",
		shares:       orderPowers{},
		cost:         gratingCost,
		words: Words{Shares: "share of the power, in all orders", FirstShare: [3]string{"R", "reflection",
			"share of power"},
			Balance:       [4]string{"R", "+ T", "+ A", "= 1"},
			Polarizations: [2]string{"E along the ridges", "E across the ridges"},
			DirectPath:    "the averaged slab"},
	},
}

var (
	pitch  = extraLength("pitch")
	fill   = extraNumber("fill", 1)
	offset = extraNumber("offset", 0)
	groove = extraMedium("groove")
)

func pitchKey() *key {
	v := length(pitch)
	check := v.check
	v.check = func(p place) error {
		if pitch.get(p).Value == 0 {
			return fmt.Errorf("a %s needs one above 0, like pitch = %s", p.Geometry.Name,
				tomlWord(p.Layers[0].Size.String()))
		}
		return check(p)
	}
	return &key{name: "pitch", optional: true, stage: -2, rank: 34, listed: fixed(main), captioned: true,
		dial: lengthDial, value: v}
}

func ridgeKeys() []*key {
	partial := func(p place) bool { return fill.get(p) < 1 }
	return []*key{
		{name: "fill", scope: ofLayer, optional: true, rank: 32, listed: fixed(main), captioned: true,
			dial: fixed(Dial{Most: 1, To: 1, Step: 0.02, Reach: 0.2}), value: orPercent(pure(fill, 1, limits{0, 1}))},
		{name: "groove", scope: ofLayer, optional: true, label: "groove n", rank: 36, captioned: true,
			dial:   fixed(indexDial),
			listed: func(p place) listing { return mainIf(partial(p) && groove.get(p).Index != 0) },
			value:  medium(groove)},
		{name: "groove_columns", scope: ofLayer, optional: true, stage: -1, value: mediumColumns(groove)},
		{name: "offset", scope: ofLayer, optional: true, rank: 38, captioned: true,
			listed: func(p place) listing { return mainIf(partial(p) && offset.get(p) != 0) },
			dial:   fixed(Dial{Least: -1, Most: 1, From: -0.5, To: 0.5, Step: 0.02, Reach: 0.5}),
			value:  pure(offset, 0, limits{-1, 1})},
	}
}

// orPercent also takes a share as a percentage.
func orPercent(v value) value {
	set := v.set
	v.set = func(p place, word string) error {
		number, marked := strings.CutSuffix(strings.TrimSpace(word), "%")
		if x, err := text.ParseNumber(number); marked && err == nil {
			word = text.Exact(text.Round(x/100, keptDigits))
		}
		return set(p, word)
	}
	return v
}

// notThePitch is for those who give a grating's period by that name.
const notThePitch = "It counts the layers that repeat; a grating's period is its pitch"

// Ridge is how a layer of a grating is patterned. Its own material fills a share of each pitch, about an offset that is
// in pitches too. The rest is the Groove, which is given as a layer with no size.
type Ridge struct {
	Fill, Offset float64
	Groove       Layer
}

// Pitch returns the period along the faces, in base units, or 0 if the scene has none.
func (s Scene) Pitch() float64 { return pitch.get(place{Scene: &s, key: findKey("pitch")}).Length() }

// Ridge returns that of one of the Layers. Without a Pitch its Fill is 1.
func (s Scene) Ridge(layer int) Ridge {
	p := place{Scene: &s, key: findKey("fill"), layerAt: layer}
	return Ridge{fill.get(p), offset.get(p), s.asLayer(groove.get(p))}
}

func gratingConfig(s Scene) grating.Config {
	c := grating.Config{Pitch: s.Pitch(), Ambient: s.Ambient.Index, Substrate: s.asLayer(s.Substrate).Material(),
		Angle: s.Angle, Polarization: s.Polarization}
	c.Low, c.High = s.Range()
	for i, l := range s.physical() {
		r := s.Ridge(i)
		c.Layers = append(c.Layers, grating.Layer{Thickness: l.Size.Length(), Ridge: l.Material(),
			Groove: r.Groove.Material(), Fill: r.Fill, Offset: r.Offset})
	}
	return c
}

// checkGrating refuses one that is too large for its window.
func checkGrating(s *Scene) error {
	_, err := grating.New(gratingConfig(*s))
	return err
}

// belowDiffraction is the window in which the layers guide light that cannot yet be diffracted.
func belowDiffraction(s *Scene) (low, high float64) {
	const belowAnomaly, belowGuided, mostResonances = 0.98, 0.85, 2
	densest, sine := 0.0, s.Ambient.Index*math.Sin(s.Angle*math.Pi/180)
	for _, l := range s.Layers {
		densest = max(densest, cmplx.Abs(l.Index()))
	}
	lattice := 2 * math.Pi / s.Pitch()
	_, top := firstResonances(s)
	high = min(belowAnomaly*lattice/(max(s.Ambient.Index, s.indexOf(s.Substrate))+sine), mostResonances*top)
	return min(max(belowGuided*lattice/(densest+sine), high/2), belowGuided*high), high
}

// gratingCost grows with the layers that have ridges, with dispersion, and with the orders that are open.
func gratingCost(s *Scene) Cost {
	_, high := s.Range()
	size := 1 + math.Floor(high*s.Pitch()*max(s.Ambient.Index, s.indexOf(s.Substrate))/(2*math.Pi))
	for i, l := range s.physical() {
		if size += 0.2 + 0.3*float64(min(len(l.Oscillators), 3)); s.Ridge(i).Fill < 1 {
			size += 0.8
		}
	}
	if s.Polarization == physics.TM {
		size *= 1.5
	}
	return Cost{Solve: time.Duration(size * size * float64(12*time.Millisecond)),
		Exact:        time.Duration(size * float64(4*time.Millisecond)),
		interpolated: true}
}

func gratingNotices(s *Scene) (notices []Notice) {
	const critical = -10 // Above this ratio of a metal's ε to its neighbour's, the two methods do not agree to 0.02.
	switch contrast := grating.CornerContrast(gratingConfig(*s)); {
	case contrast < critical:
		notices = append(notices, Notice{Text: "In TM the field is singular at a metal's corners, so both methods " +
			"converge slowly: trust S to about 0.005."})
	case contrast < 0:
		notices = append(notices, warning(fmt.Sprintf("In TM a metal's corners resonate where its ε is near "+
			"minus its neighbour's (here %.2g times it). Either curve may err there by 0.02 to 0.1; "+
			"lower the window, or use TE.", contrast)))
	}
	if !slices.ContainsFunc(s.Sequence(), func(i int) bool { return s.Ridge(i).Fill < 1 }) {
		notices = append(notices, Notice{Text: "No layer has ridges yet, so this is a stack, " +
			"and its guided modes are bound states. Give a layer a fill below 1."})
	}
	return notices
}

// Anomalies returns the Rayleigh anomalies in the window, from left to right, if the body diffracts.
func (s *Solution) Anomalies() []physics.Anomaly {
	if body, ok := s.Body.(physics.Diffracting); ok {
		return body.Anomalies()
	}
	return nil
}

// orderPowers gives R, T and A of a body that diffracts. Each of the first two is the sum over one side's orders.
// QCMT's need no expansion of their own: see Solution.diffracted.
type orderPowers struct{ channelPowers }

func sharesOf(s Scene, powers []physics.Powers) Shares {
	shares, in := newShares(len(powers)), s.Element.In
	absorbs := slices.ContainsFunc(s.Sequence(), func(i int) bool {
		return s.Layers[i].absorbs() || s.Ridge(i).Groove.absorbs()
	})
	for i, p := range powers {
		if shares[0][i], shares[1][i] = p.Sides[in], p.Sides[1-in]; absorbs {
			shares[2][i] = 1 - p.Sides[0] - p.Sides[1]
		}
	}
	return shares
}

func exactPowers(ctx context.Context, s Scene, body physics.Diffracting, omegas []float64) []physics.Powers {
	return body.ExactPowers(ctx, s.Element.In, s.offZero(omegas))
}

func (orderPowers) exact(ctx context.Context, s Scene, body physics.Scatterer, omegas []float64) (Shares, error) {
	return sharesOf(s, exactPowers(ctx, s, body.(physics.Diffracting), omegas)), ctx.Err()
}

// diffracted returns the efficiencies of a body that diffracts, from the solution's own modes.
func (s *Solution) diffracted(ctx context.Context, omegas []float64) (*Efficiencies, error) {
	if err := checkAscending(omegas); err != nil {
		return nil, err
	}
	body, scene, e := s.Body.(physics.Diffracting), s.Scene, s.Expansion
	orders, powers := body.Orders(), make([]physics.Powers, len(omegas))
	for i, omega := range scene.offZero(omegas) {
		powers[i] = e.Drive(complex(omega, 0)).(physics.OrderDrive).Powers(scene.Element.In, orders)
	}
	q := &Efficiencies{Omega: omegas, Exact: sharesOf(scene, exactPowers(ctx, scene, body, omegas)),
		QCMT: sharesOf(scene, powers), Notices: problems(e)}
	q.compareOrders(ctx, scene, s.Body, e)
	if !e.Draft {
		g := scene.sharesGauge()
		q.Notices = append(q.Notices, scene.fitNotice(ctx, g, scene.measureEffect(ctx, g, omegas))...)
	}
	q.Notices = append(q.Notices, scene.ownNotices()...)
	return q, ctx.Err()
}

// parts gives each order that is open somewhere in the window. A substrate that absorbs also takes some power from the
// closed ones, which is one more part.
func (orderPowers) parts(ctx context.Context, s Scene, omegas []float64) (parts []Part, err error) {
	scatterer, err := s.Scatterer()
	if err != nil {
		return nil, err
	}
	body := scatterer.(physics.Diffracting)
	powers := exactPowers(ctx, s, body, omegas)
	rest := Part{Of: 1, Key: "closed", Name: "closed orders", Values: sharesOf(s, powers)[1]}
	for k, order := range body.Orders() {
		part := Part{Of: (order.Side + s.Element.In) % 2, Key: "order" + strconv.Itoa(order.M),
			Values: make([]float64, len(omegas))}
		part.Name = fmt.Sprintf("%s(%d)", s.Geometry.Efficiencies[part.Of], order.M)
		for i := 0; i < len(powers) && ctx.Err() == nil; i++ {
			if part.Values[i] = powers[i].Orders[k]; part.Of == rest.Of {
				rest.Values[i] -= part.Values[i]
			}
		}
		parts = append(parts, part)
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return a.Of - b.Of })
	if s.asLayer(s.Substrate).absorbs() {
		parts = append(parts, rest)
	}
	return parts, nil
}
