package model_test

import (
	"slices"
	"strings"
	"testing"

	"qcmt/model"
)

const (
	visible = "window = ['400 nm', '800 nm']\n"
	high    = "[[layer]]\nthickness = '60 nm'\nindex = 2.4\n"
	low     = "[[layer]]\nthickness = '100 nm'\nindex = '1.45+0.01i'\n"
	mirror  = visible + low + high + "repeat = 3\nperiod = 2\n" + low + high + "repeat = 2\n"
)

func TestAGroupIsItsLayersWrittenOut(t *testing.T) {
	short, long := parse(t, mirror), parse(t, visible+low+strings.Repeat(high+low, 3)+high+high)
	if got := short.Sequence(); !slices.Equal(got, []int{0, 1, 2, 1, 2, 1, 2, 3, 3}) {
		t.Errorf("the sequence is %v", got)
	}
	if !slices.Equal(short.Edges(), long.Edges()) || short.Size() != long.Size() {
		t.Errorf("the edges are %v, want %v", short.Edges(), long.Edges())
	}
	omegas := short.Frequencies(7)
	got, want := must(solve(t, short).Curves(t.Context(), omegas))(t), solve(t, long).Exact(t.Context(), omegas)
	for i := range omegas {
		near(t, "exact", got.Exact[i], want[i], 1e-14)
		near(t, "QCMT", got.Total[i], want[i], 3*short.Tolerance)
	}
	if a, b := must(short.With("geometry", "sphere"))(t), must(long.With("geometry", "sphere"))(t); !a.Equal(b) {
		t.Errorf("as a sphere it is\n%s", a.Marshal())
	}
}

func TestAGroupIsEditedAsOneAndSavedShort(t *testing.T) {
	s := must(parse(t, mirror).WithNumber("layer.2.repeat", 5))(t)
	s = must(s.With("layer.3.thickness", "90"))(t)
	near(t, "size", complex(s.Size(), 0), 0.1+5*0.15+0.12, 1e-12)
	if n := must(s.Number("layer.2.repeat"))(t); !n.Whole || n.Value.Value != 5 || s.Group(2) != 1 || s.Group(3) != 3 {
		t.Errorf("the number is %+v, and the groups start at %d and %d", n, s.Group(2), s.Group(3))
	}
	if !roundTrips(s) || strings.Count(string(s.Marshal()), "[[layer]]") != 4 {
		t.Errorf("it is saved as\n%s", s.Marshal())
	}
	if _, smooth := parse(t, mirror).Path(s); smooth {
		t.Error("there is a smooth way to more layers")
	}
	once := must(parse(t, visible+high+"repeat = 2").With("repeat", "1"))(t)
	if !once.Equal(parse(t, visible+high)) {
		t.Errorf("once is not the default:\n%s", once.Marshal())
	}
	if _, err := s.WithLayers(s.Layers[:2]); err == nil {
		t.Error("a group lost a layer in silence")
	}
}

func TestBadGroupsAreRefused(t *testing.T) {
	for file, want := range map[string][]string{
		high + "period = 2\n" + low + "repeat = 2":        {"line 8", "overlap", "layer.1.repeat"},
		high + "repeat = 2\nperiod = 3\n" + low:           {"line 4", "past the last layer"},
		high + "repeat = 129\nperiod = 2\n" + low:         {"line 4", "258 layers", "up to 256"},
		high + "repeat = 0":                               {"line 4", "1 to 256"},
		high + "repeat = 2.5":                             {"line 4", "whole number"},
		"[[layer]]\nradius = 1\nindex = 2\nrepeat = 2":    {"line 4", "outer radius"},
		"geometry = 'sphere'\nwindow = [1, 2]\nlayer =[]": {"no layer"},
	} {
		_, err := model.Parse([]byte(file))
		says(t, err, want...)
	}
}
