package control_test

import (
	"testing"

	"pgregory.net/rapid"

	"qcmt/internal/scenetest"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/control"
)

func TestSaveThenLoadIsTheIdentity(t *testing.T) {
	// Example draws from a fixed seed.
	edits := rapid.SliceOfN(rapid.IntRange(0, 1000), 12, 12)
	for seed := range 400 {
		s, _ := scenetest.Random(seed)
		if seed%2 == 0 {
			s, _ = model.Open(presets.SceneNames[seed/2%len(presets.SceneNames)])
		}
		s, _ = s.With("title", rapid.String().Example(seed))
		for _, n := range edits.Example(seed) {
			layer := n % len(s.Layers)
			// An edit that is refused returns the scene as it was.
			if params := s.Parameters(layer); n%11 > 0 {
				s, _ = control.Step(t.Context(), s, params[n%len(params)].Key, n%2*2-1, n%3 == 0)
			} else {
				s, _ = control.AddLayer(s, layer, n%2 == 0)
			}
			if again, err := model.Parse(s.Marshal()); err != nil || !again.Equal(s) {
				t.Fatalf("seed %d:\n%s", seed, s.Marshal())
			}
		}
	}
}
