package figure

import "testing"

func TestACrestIsOrangeAndATroughBlueIn256Colours(t *testing.T) {
	for ink := firstWave; ink < firstWave+WaveGrounds*waveInks; ink++ {
		for _, dark := range []bool{false, true} {
			value, _, _ := ink.InWave()
			r, g, b, _ := ink.IndexedColour(dark).RGBA()
			if value > 0.2 && !(r > g && g > b) || value < -0.2 && !(b > g && g >= r) || value == 0 && r != b {
				t.Errorf("the value %g has the colour %x %x %x", value, r>>8, g>>8, b>>8)
			}
		}
	}
}
