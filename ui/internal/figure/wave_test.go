package figure

import "testing"

func TestACrestIsOrangeAndATroughBlueIn256Colours(t *testing.T) {
	for ink := firstWave; ink < firstWave+WaveGrounds*waveInks; ink++ {
		for _, dark := range []bool{false, true} {
			value, _, _ := ink.InWave()
			r, g, b, _ := ink.IndexedColour(dark).RGBA()
			orange, blue := r > g && g > b, b > g && g >= r
			if value > 0.2 && !orange || value < -0.2 && !blue || value == 0 && r != b {
				t.Errorf("the value %g has the colour %x %x %x", value, r>>8, g>>8, b>>8)
			}
		}
	}
}
