package figure

import (
	"image/color"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
)

// The modes' colours follow Okabe and Ito's, which colour-blind readers tell
// apart. On white they are darkened, since yellow vanishes there.
var onLightAndDark = [FirstLevel][2]string{
	Plain: {"#000000", "#FFFFFF"}, Dim: {"#5C5C5C", "#A8A8A8"}, Faint: {"#9E9E9E", "#6C6C6C"},
	Accent: {"#005FAF", "#5FD7FF"}, Warning: {"#AF3A00", "#FFD75F"},
	Exact: {"#000000", "#FFFFFF"}, QCMT: {"#008561", "#00D7AF"}, Resonant: {"#303030", "#DADADA"},
	Background: {"#3558C8", "#87AFFF"}, Other: {"#B35900", "#FFAF5F"},
	Born: {"#8A6D00", "#F0E442"}, Static: {"#B8478F", "#F09AD0"}, CMT1: {"#C62828", "#FF6E5E"},
	CMT2: {"#7B2FBE", "#D7A0FF"}, Page: {"#FFFFFF", "#000000"},
	FirstMode: {"#0072B2", "#56B4E9"}, {"#C77700", "#FFB000"}, {"#008561", "#2FD0A0"}, {"#B8478F", "#F09AD0"},
	{"#D03E00", "#FF7043"}, {"#5B45C9", "#A99CFF"}, {"#7A6A00", "#F0E442"}, {"#008B99", "#8FF0F0"},
}

// The map rises in lightness, so that it reads in grey too. Its stops are among a terminal's 256 colours.
var levels = lipgloss.Blend1D(Levels, lipgloss.Color("#00005F"), lipgloss.Color("#5F0087"), lipgloss.Color("#AF0087"),
	lipgloss.Color("#D75F5F"), lipgloss.Color("#FF8700"), lipgloss.Color("#FFD75F"), lipgloss.Color("#FFFFD7"))

// From −π the phases run through orange, violet, blue and white. That is a circle in lightness and in blue against
// yellow, which colour-blind readers keep.
var wheel = lipgloss.Blend1D(phases+1, lipgloss.Color("#FFA51F"), lipgloss.Color("#6F1F9F"), lipgloss.Color("#1F9FFF"),
	lipgloss.Color("#F5F5F5"), lipgloss.Color("#FFA51F"))

// darkening is how far a Portrait's second shade is towards black.
const darkening = 0.2

// Colour returns the ink's colour on a dark or a light page.
func (i Ink) Colour(dark bool) color.Color {
	if whole := i &^ (Banded | Shaded); whole != i {
		strength := 0.5
		if i&Shaded != 0 {
			strength = 0.25
		}
		return Blend(Plain.Colour(!dark), whole.Colour(dark), strength)
	}
	switch {
	case i.IsShade():
		return Blend(wheel[i-firstPhase-phases], color.Black, darkening)
	case i >= firstPhase:
		return wheel[i-firstPhase]
	case i >= FirstLevel:
		return levels[i-FirstLevel]
	}
	return lipgloss.LightDark(dark)(lipgloss.Color(onLightAndDark[i][0]), lipgloss.Color(onLightAndDark[i][1]))
}

// onSixteen gives each ink one of a terminal's own 16 colours. The nearest to the true ones would coincide.
var onSixteen = [FirstLevel][2]ansi.BasicColor{
	Plain: {0, 15}, Dim: {8, 7}, Faint: {8, 8}, Accent: {4, 14}, Warning: {1, 11},
	Exact: {0, 15}, QCMT: {2, 10}, Resonant: {8, 7}, Background: {4, 12}, Other: {3, 3},
	Born: {3, 11}, Static: {5, 13}, CMT1: {1, 9}, CMT2: {5, 13}, Page: {15, 0},
	FirstMode: {4, 12}, {3, 11}, {2, 10}, {5, 13}, {1, 9}, {12, 5}, {9, 3}, {6, 14},
}

var (
	levelsOnSixteen = []ansi.BasicColor{0, 4, 5, 1, 9, 3, 11, 15}
	wheelOnSixteen  = []ansi.BasicColor{3, 1, 5, 4, 6, 7, 7, 3}
)

// BasicColour is Colour on a terminal with 16 colours.
func (i Ink) BasicColour(dark bool) color.Color {
	const bright = 8
	switch {
	case i&Shaded != 0:
		return lipgloss.LightDark(dark)(ansi.White, ansi.BrightBlack)
	case i&Banded != 0:
		base := onSixteen[i&^Banded][1] % bright
		return lipgloss.LightDark(dark)(base+bright, base)
	case i.IsShade():
		return wheelOnSixteen[int(i.Share()*float64(len(wheelOnSixteen)))]
	case i >= firstPhase:
		return wheelOnSixteen[int(i.Share()*float64(len(wheelOnSixteen)))] + bright
	case i >= FirstLevel:
		return levelsOnSixteen[int(i-FirstLevel)*len(levelsOnSixteen)/Levels]
	}
	return lipgloss.LightDark(dark)(onSixteen[i][0], onSixteen[i][1])
}

// Blend returns the colour a share of the way from one to another.
func Blend(from, to color.Color, share float64) color.RGBA {
	a, b := color.RGBAModel.Convert(from).(color.RGBA), color.RGBAModel.Convert(to).(color.RGBA)
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + share*(float64(y)-float64(x)) + 0.5) }
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}
}
