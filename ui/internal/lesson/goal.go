package lesson

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/ui/internal/view"
)

// condition compares a live figure with a number, another figure, or some words.
type condition struct {
	fact, relation, other string
	otherIsFact           bool
}

var conditionForm = regexp.MustCompile(`^\s*\{?([\w.]+)\}?\s*(<=|>=|!=|≤|≥|≠|<|>|==?)\s*(.*?\S)\s*$`)

var plainRelations = strings.NewReplacer("≤", "<=", "≥", ">=", "≠", "!=", "==", "=")

// addCondition reads one like "q > 100", "gap < {start.gap}" or "verdict = CMT holds".
func (s *Step) addCondition(typed string) error {
	parts := conditionForm.FindStringSubmatch(typed)
	if parts == nil {
		return fmt.Errorf(`%s is no condition; write a figure, a relation and a value, like "q > 100"`,
			text.Quote(typed))
	}
	c := condition{fact: text.Fold(parts[1]), relation: plainRelations.Replace(parts[2]), other: parts[3]}
	if err := view.CheckFact(c.fact); err != nil {
		return err
	}
	s.State.Facts = append(s.State.Facts, c.fact)
	if strings.HasPrefix(c.other, "{") {
		name := text.Fold(strings.Trim(c.other, "{}"))
		if err := view.CheckFact(name); err != nil {
			return err
		}
		c.other, c.otherIsFact, s.State.Facts = name, true, append(s.State.Facts, name)
	} else if _, isNumber := numberIn(c.other); !isNumber && strings.ContainsAny(c.relation, "<>") {
		return fmt.Errorf("%s is no number. Put a figure in braces, like {start.q}; words take only = and !=",
			text.Quote(c.other))
	}
	s.goal = append(s.goal, c)
	return nil
}

var leadingNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?`)

// numberIn reads the number that a figure starts with, and leaves its unit.
func numberIn(figure string) (float64, bool) {
	if strings.HasPrefix(figure, "∞") {
		figure = "1e308"
	}
	x, err := strconv.ParseFloat(leadingNumber.FindString(figure), 64)
	return x, err == nil
}

func (c condition) holds(facts map[string]string) bool {
	own, other := facts[c.fact], c.other
	if c.otherIsFact {
		other = facts[c.other]
	}
	x, isNumber := numberIn(own)
	y, otherIsNumber := numberIn(other)
	relation := "!="
	switch {
	case own == "" || own == view.Missing || other == "" || other == view.Missing:
		return false
	case !isNumber || !otherIsNumber:
		if text.Fold(own) == text.Fold(other) {
			relation = "="
		}
		return relation == c.relation
	case x < y:
		relation = "< <= !="
	case x > y:
		relation = "> >= !="
	default:
		relation = "= <= >="
	}
	return slices.Contains(strings.Fields(relation), c.relation)
}

// Reached reports whether the step has a goal, and all its conditions hold.
func (s Step) Reached(facts map[string]string) bool {
	return s.goal != nil && !slices.ContainsFunc(s.goal, func(c condition) bool { return !c.holds(facts) })
}

// strayed reports whether an edit that the goal does not ask for stands in its way.
func (s Step) strayed(facts map[string]string) bool {
	return facts["edited"] != "" && facts["edited"] != "nothing" &&
		slices.ContainsFunc(s.goal, func(c condition) bool { return c.fact == "edited" && !c.holds(facts) })
}
