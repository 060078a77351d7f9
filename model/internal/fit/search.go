package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	usualGoal     = 0.01     // the misfit at which no more terms are added
	constantShare = 1.0 / 50 // or this share of a constant's, if less
	finestGoal    = 1e-4
	asGood        = 1.1  // misfits within this factor are alike, and the simpler fit wins
	asCheap       = 1.02 // likewise for costs
	stalled       = 0.9  // a term that leaves more than this share of the squared error does not help

	rowsWorth = 1.5 // in the last polish, of all the rows against all the samples

	zonesTried = 4
	finalists  = 2
	trialSteps = 6
	fullSteps  = 30
	finalSteps = 60
	usualGain  = 2e-3
	finalGain  = 2e-4
	drudeLike  = 3 // a resonance this many times below the band is tried as a Drude term
)

// constant is the best fit with no terms. It is free of the usual bound on ε∞, so long as it is positive.
func (b *band) constant() *solution {
	s := problem{band: b}.solve(nil, nil, softGuard)
	column := s.columns[0]
	x := floats.Dot(column, b.target) / floats.Dot(column, column)
	if b.leastEpsilon+x*b.size > 0 {
		floats.AddScaledTo(s.residual, b.target, -x, column)
		s.x[0], s.squares = x, floats.Dot(s.residual, s.residual)
	}
	return s
}

// choose gives the shortest fit that meets the goal or, failing that, is about as good as any.
func (b *band) choose(mostTerms int) *solution {
	constant := b.constant()
	goal := max(min(usualGoal, constantShare*b.misfit(constant.squares)), finestGoal)
	meets := func(s *solution) bool { return b.misfit(s.squares) <= goal }
	if meets(constant) {
		return constant
	}
	var skewed []*solution
	if !b.clear {
		skewed = problem{b, true}.series(mostTerms, meets)
		if len(skewed) > 0 {
			mostTerms = len(skewed[len(skewed)-1].poles) // plain terms can do no more than as many skewed ones
		}
	}
	plain := problem{b, false}.series(mostTerms, meets)
	fits := slices.Concat([]*solution{constant}, plain, skewed)
	least := slices.MinFunc(fits, func(s, t *solution) int { return cmp.Compare(s.squares, t.squares) })
	if !meets(least) {
		goal = asGood * b.misfit(least.squares)
	}
	fits = slices.DeleteFunc(fits, func(s *solution) bool { return !meets(s) })
	best := least
	rank := func(s *solution) float64 {
		if slices.Contains(skewed, s) {
			return asGood * b.misfit(s.squares)
		}
		return b.misfit(s.squares)
	}
	for _, s := range fits {
		if cmp.Or(cmp.Compare(len(s.poles), len(best.poles)), cmp.Compare(rank(s), rank(best))) < 0 {
			best = s
		}
	}
	return best
}

// series gives passive fits of more and more terms, until one meets the goal or two terms in a row do not help.
func (p problem) series(mostTerms int, meets func(*solution) bool) []*solution {
	var fits []*solution
	draft := problem{band: p.band}.solve(nil, nil, softGuard) // a constant has no loss to guard
	for stalls := 0; len(draft.poles) < mostTerms && stalls < 2 && !p.stopped(); {
		next := p.grow(draft)
		if next == nil {
			break
		}
		next = p.exchange(next)
		stalls++
		if next.cost < stalled*draft.cost {
			stalls = 0
		}
		var fit *solution
		draft, fit = p.finish(next)
		if fit == nil {
			continue
		}
		fits = append(fits, fit)
		if meets(fit) {
			break
		}
	}
	return fits
}

func byCost(s, t *solution) int { return cmp.Compare(s.cost, t.cost) }

// grow gives the best draft with one more term, or nil.
func (p problem) grow(s *solution) *solution {
	var starts [][]pole
	additions := p.additions(s)
	for _, addition := range additions[:min(zonesTried, len(additions))] {
		if p.skewed && addition.r == 0 {
			addition = p.confine(pole{p.lowest(), addition.gamma})
		}
		starts = append(starts, append(slices.Clone(s.poles), addition))
	}
	split := p.split(s)
	if split != nil {
		starts = append(starts, split)
	}
	var drafts []*solution
	for _, poles := range starts {
		drafts = append(drafts, p.move(p.solve(poles, nil, softGuard), trialSteps, usualGain))
	}
	drafts = slices.DeleteFunc(drafts, (*solution).failed)
	if len(drafts) == 0 {
		return nil
	}
	slices.SortStableFunc(drafts, byCost)
	drafts = drafts[:min(finalists, len(drafts))]
	for i, draft := range drafts {
		drafts[i] = p.move(draft, fullSteps, usualGain)
	}
	return slices.MinFunc(drafts, byCost)
}

// exchange tries the term that is missed least in another place, which undoes an early choice that has aged badly.
func (p problem) exchange(s *solution) *solution {
	if len(s.poles) < 2 {
		return s
	}
	shorter := make([]*solution, len(s.poles))
	for i := range shorter {
		shorter[i] = p.solve(slices.Delete(slices.Clone(s.poles), i, i+1), nil, softGuard)
	}
	rest := slices.MinFunc(shorter, byCost)
	if rest.failed() || rest == shorter[len(shorter)-1] { // the newest term has just been tried elsewhere
		return s
	}
	other := p.grow(rest)
	if other != nil && other.cost < s.cost {
		return other
	}
	return s
}

// freeCarriers turns resonances far below the band into Drude terms, where that fits as well.
func (p problem) freeCarriers(s *solution) *solution {
	for i := range s.poles {
		old := s.poles[i]
		if !p.carriers || old.r == 0 || old.r > p.low/drudeLike {
			continue
		}
		poles := slices.Clone(s.poles)
		poles[i] = p.confine(pole{0, old.gamma})
		other := p.move(p.solve(poles, nil, softGuard), fullSteps, usualGain)
		if other.cost <= asCheap*s.cost {
			s = other
		}
	}
	return s
}

// finish polishes a draft, and gives it with its certified fit, if any. Where passivity costs much, the draft had
// gain between its guards: it then moves again with those frequencies guarded too.
func (p problem) finish(s *solution) (draft, fit *solution) {
	const attempts = 3
	draft = p.move(s, finalSteps, finalGain)
	s, least := p.freeCarriers(draft), math.Inf(1)
	for range attempts {
		certified := p.certify(s)
		if certified == nil {
			break
		}
		if certified.squares < least {
			fit, least = certified, certified.squares
		}
		if !p.skewed || certified.squares <= asCheap*s.cost {
			break
		}
		s = p.move(p.solve(s.poles, certified.extra, softGuard), fullSteps, usualGain)
	}
	return draft, fit
}

// settle polishes the chosen fit against the measured rows as well as the even samples, which still hold it between
// the rows. Near a minimum that lowers the error in the index at little cost in the loss. It may give nil.
func (b *band) settle(s *solution, rows []reading) *solution {
	if len(s.poles) == 0 {
		return nil
	}
	both := *b
	both.omega, both.weight, both.target = slices.Clone(b.omega), slices.Clone(b.weight), slices.Clone(b.target)
	count := min(len(rows), len(b.samples))
	weight := math.Sqrt(rowsWorth * float64(len(b.samples)) / float64(count))
	spread := make([]reading, count)
	for i := range spread {
		spread[i] = rows[i*(len(rows)-1)/(count-1)]
	}
	both.includeAll(spread, weight, 0)
	p := problem{&both, slices.ContainsFunc(s.shapes, shape.isSkew)}
	_, settled := p.finish(p.solve(s.poles, nil, softGuard))
	return settled
}
