package cli

import (
	"os"
	"strings"
	"testing"

	"qcmt/presets"
)

func TestAShortFlagTakesAnEqualsSign(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{"plot slab -o=a.svg": "a.svg", "fit gold -o=b.svg": "b.svg",
		"plot slab -oc.svg": "c.svg", "plot slab -o =d.svg": "=d.svg", "plot slab --output='e.svg'": "e.svg"} {
		_, stderr, _ := command(t, line)
		if _, err := os.Stat(want); err != nil {
			t.Errorf("%s: %v; %s", line, err, stderr)
		}
	}
}

func TestOddPathsAreTaken(t *testing.T) {
	t.Chdir(t.TempDir())
	scene, _ := presets.Scene("slab")
	table := []byte("wavelength (nm),n\n200,1.5\n600,1.5\n1000,1.5\n1500,1.5\n2000,1.5\n")
	for name, typings := range map[string][]string{"a b": {`'a b.X'`, `"a b.X"`, `a\ b.X`}, "caf\xe9": {"caf\xe9.X"}} {
		if os.WriteFile(name+".toml", scene, 0o600) != nil || os.WriteFile(name+".csv", table, 0o600) != nil {
			continue // Not every system allows such a name.
		}
		for _, typed := range typings {
			toml, csv := strings.Replace(typed, "X", "toml", 1), strings.Replace(typed, "X", "csv", 1)
			for _, args := range [][]string{{"modes", toml}, {"fit", csv}, {"modes", "film", "--set", "material=" +
				csv},
				{"presets", "film", "--set", "substrate=" + csv}} {
				stdout, stderr, status := command(t, "", args...)
				if status == 0 && args[0] == "presets" && os.WriteFile("saved.toml", []byte(stdout), 0o600) == nil {
					_, stderr, status = command(t, "modes saved.toml")
				}
				if status != 0 {
					t.Errorf("%q: %s", args, stderr)
				}
			}
		}
	}
}
