package model_test

import (
	"context"
	"errors"
	"os"
	"regexp"
	"slices"
	"testing"

	"qcmt/model"
)

func TestTheDocsHaveEveryKeyAndGeometry(t *testing.T) {
	manual := must(os.ReadFile("../docs/scenes.md"))(t)
	words := new(model.Scene).Choices("geometry")
	for _, key := range model.Keys() {
		words = append(words, key.Name)
		if key.Kind == model.ChoiceKind && !slices.Contains([]string{"element", "zeros"}, key.Name) {
			words = append(words, new(model.Scene).Choices(key.Name)...)
		}
	}
	for _, word := range words {
		quoted := regexp.QuoteMeta(word)
		if !regexp.MustCompile("[`.]" + quoted + "`|[{,] " + quoted + " =").Match(manual) {
			t.Errorf("docs/scenes.md lacks %s", word)
		}
	}
}

func TestEveryNumberTurnsAndEveryValueReadsBack(t *testing.T) {
	for _, name := range []string{"gold-sphere", "polariton", "coated-silicon", "faraday"} {
		s := open(t, name)
		for _, p := range s.Parameters(len(s.Layers) / 2) {
			if n, err := s.Number(p.Key); err == nil {
				if _, dial, err := s.Dial(p.Key); err != nil || !(dial.Least <= dial.From && dial.From < dial.To) {
					t.Errorf("%s: %s turns by %+v, %v", name, n.Key, dial, err)
				}
			} else if p.Key[0] == 'l' {
				continue // A layer's material and its terms stand in each other's place.
			}
			if again, err := s.With(p.Key, s.Get(p.Key)); err != nil || again.Get(p.Key) != s.Get(p.Key) {
				t.Errorf("%s: %s = %s reads back as %s, %v", name, p.Key, s.Get(p.Key), again.Get(p.Key), err)
			}
		}
	}
}

func TestOnlyWorkOnATableHeedsTheContext(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "film.csv", "# "+t.TempDir()+"\n"+film.table(37)) // No fit to it is kept yet.
	s := parse(t, filmOf("'film.csv'"), "window=450nm,750nm")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for set, slow := range map[[2]string]bool{
		{"thickness", "90"}: false, {"material", "Au-Johnson"}: false, {"window", "450,750"}: false, {"k", "0"}: false,
		{"window", "520,610"}: true, {"substrate", "film.csv"}: true, {"columns", "nm n k"}: true,
		{"ambient", "film.csv"}: true,
	} {
		_, err := s.WithContext(ended, set[0], set[1])
		if errors.Is(err, context.Canceled) != slow || !slow && err != nil {
			t.Errorf("%v: %v", set, err)
		}
	}
	if _, err := model.ParseContext(ended, s.Marshal()); !errors.Is(err, context.Canceled) {
		t.Errorf("parsing: %v", err)
	}
	must(s.With("window", "520,610"))(t)
	must(s.WithContext(ended, "window", "520,610"))(t) // That fit is kept now.
}
