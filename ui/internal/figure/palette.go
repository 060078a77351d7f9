package figure

import (
	"image/color"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
)

// Ink is a colour's role. A theme decides the colour.
type Ink uint16

// The inks. The modes' follow FirstMode, and a colour map's levels FirstLevel.
const (
	Plain Ink = iota
	Dim
	Faint
	Accent
	Warning
	Exact
	QCMT
	CMT1
	CMT2
	CMT3
	Resonant
	Background
	Other
	Born
	Static
	Page // the colour of the page itself
	FirstMode
	FirstLevel = FirstMode + ModeInks
	firstPhase = FirstLevel + Levels
	firstGlass = firstPhase + 2*phases
)

// Filled thins an ink towards the page, as an area under the lines.
const Filled Ink = 1 << 15

// ModeInks is how many colours the modes have.
const ModeInks = 8

// The number of steps in a Heatmap's colours; in a Portrait's, which has each in two shades; and in a body's shades,
// of which it has one set for the picked layer and one for the others.
const (
	Levels  = 48
	phases  = 36
	glasses = 48
)

// The models' and modes' colours are among a terminal's 256. No mode's is near a model's, to normal sight or with any
// one kind of cone missing, and neighbouring modes differ most.
var onLightAndDark = [FirstLevel][2]string{
	Plain: {"#000000", "#FFFFFF"}, Dim: {"#5C5C5C", "#A8A8A8"}, Faint: {"#9E9E9E", "#6C6C6C"},
	Accent: {"#005FAF", "#5FD7FF"}, Warning: {"#9A5B00", "#FFD75F"}, Page: {"#FFFFFF", "#000000"},
	Exact: {"#667088", "#A0A6B4"}, Resonant: {"#000000", "#FFFFFF"}, Background: {"#005F87", "#AFD7FF"},
	QCMT: {"#00AF87", "#00D7AF"}, CMT1: {"#AF0000", "#FF5F5F"}, CMT2: {"#8700D7", "#D7AFFF"},
	CMT3: {"#878700", "#FFFF00"}, Other: {"#B35900", "#FFAF5F"}, Born: {"#8A6D00", "#F0E442"},
	Static:    {"#B8478F", "#F09AD0"},
	FirstMode: {"#5F87FF", "#5F87FF"}, {"#FF8700", "#FFAF00"}, {"#D7005F", "#FF5FD7"}, {"#005F00", "#87D75F"},
	{"#0087AF", "#0087AF"}, {"#875F5F", "#D7AF87"}, {"#00005F", "#5F5FD7"}, {"#FF87AF", "#D7FFAF"},
}

// fixed holds those colours, parsed once.
var fixed = func() (colours [FirstLevel][2]color.Color) {
	for i, pair := range onLightAndDark {
		colours[i] = [2]color.Color{lipgloss.Color(pair[0]), lipgloss.Color(pair[1])}
	}
	return colours
}()

// The map rises in lightness, so that it reads in grey too. Its stops are among a terminal's 256 colours.
var levels = lipgloss.Blend1D(Levels, lipgloss.Color("#00005F"), lipgloss.Color("#5F0087"), lipgloss.Color("#AF0087"),
	lipgloss.Color("#D75F5F"), lipgloss.Color("#FF8700"), lipgloss.Color("#FFD75F"), lipgloss.Color("#FFFFD7"))

// From −π the phases run through orange, violet, blue and white. That is a circle in lightness and in blue against
// yellow, which colour-blind readers keep.
var wheel = lipgloss.Blend1D(phases+1, lipgloss.Color("#FFA51F"), lipgloss.Color("#6F1F9F"), lipgloss.Color("#1F9FFF"),
	lipgloss.Color("#F5F5F5"), lipgloss.Color("#FFA51F"))

// darkening is how far a Portrait's second shade is towards black.
const darkening = 0.2

// Glass returns the ink of a clear layer whose density is from 0 to 1.
func Glass(density float64, picked bool) Ink {
	ink := firstGlass + Ink(min(max(density, 0), 1)*(glasses-1)+0.5)
	if picked {
		return ink + glasses
	}
	return ink
}

// IsGlass reports whether an ink is one that Glass gives.
func (i Ink) IsGlass() bool { return i >= firstGlass && i < firstGlass+2*glasses }

// Share returns how far along its colour map an ink lies, from 0 to just below 1.
func (i Ink) Share() float64 {
	switch {
	case i >= firstGlass:
		return float64((i-firstGlass)%glasses) / glasses
	case i >= firstPhase:
		return float64((i-firstPhase)%phases) / phases
	}
	return float64(i-FirstLevel) / Levels
}

// Colour returns the ink's colour on a dark or a light page.
func (i Ink) Colour(dark bool) color.Color {
	const area, silhouette, clearest = 0.62, 0.4, 0.25 // strengths
	switch page := lipgloss.LightDark(dark)(color.White, color.Black); {
	case i == Exact|Filled:
		return Blend(page, Exact.Colour(dark), silhouette)
	case i&Filled != 0:
		return Blend(page, (i &^ Filled).Colour(dark), area)
	case i >= firstWave:
		return i.waveColour(page, dark)
	case i >= firstGlass:
		return Blend(page, i.glassTint().Colour(dark), clearest+(1-clearest)*i.Share())
	case i.IsShade():
		return Blend(wheel[i-firstPhase-phases], color.Black, darkening)
	case i >= firstPhase:
		return wheel[i-firstPhase]
	case i >= FirstLevel:
		return levels[i-FirstLevel]
	}
	return lipgloss.LightDark(dark)(fixed[i][0], fixed[i][1])
}

// waveColour is orange for a crest and blue for a trough, which colour-blind readers tell apart.
func (i Ink) waveColour(page color.Color, dark bool) color.Color {
	value, ground, _ := i.InWave()
	hue := color.RGBA{0xff, 0x9f, 0x1f, 0xff}
	if value < 0 {
		hue = color.RGBA{0x1f, 0x87, 0xff, 0xff}
	}
	under := Blend(page, Plain.Colour(dark), [WaveGrounds]float64{0, 0.3, 0.18}[ground])
	return Blend(under, hue, max(value, -value)*[WaveGrounds]float64{0.85, 0.95, 0.95}[ground])
}

// waveOn256 runs from a trough to a crest, outside the body and in it, on a light page and on a dark one.
// The nearest to a Wave's true colours would be navy, teal, olive and red.
var waveOn256 = [2][2][9]ansi.IndexedColor{
	{{33, 75, 117, 153, 231, 223, 222, 215, 208}, {39, 32, 25, 24, 233, 94, 130, 172, 214}},
	{{26, 68, 110, 146, 249, 180, 179, 172, 166}, {117, 75, 67, 60, 240, 137, 179, 215, 221}},
}

// IndexedColour is an ink's colour on a terminal that has 256, and takes the nearest of them to any other.
func (i Ink) IndexedColour(dark bool) color.Color {
	value, ground, isWave := i.InWave()
	if !isWave {
		return i.Colour(dark)
	}
	ramps, step := waveOn256[min(ground, 1)], int(4*value+4.5)
	if ground == 2 && step == 4 {
		return lipgloss.LightDark(dark)(ansi.IndexedColor(252), ansi.IndexedColor(237))
	}
	return lipgloss.LightDark(dark)(ramps[0][step], ramps[1][step])
}

func (i Ink) glassTint() Ink {
	if i >= firstGlass+glasses {
		return Accent
	}
	return Dim
}

// onSixteen gives each ink one of a terminal's own 16 colours. The nearest to the true ones would coincide.
var onSixteen = [FirstLevel][2]ansi.BasicColor{
	Plain: {0, 15}, Dim: {8, 7}, Faint: {8, 8}, Accent: {4, 14}, Warning: {1, 11}, Page: {15, 0},
	Exact: {8, 7}, Resonant: {0, 15}, Background: {4, 14}, QCMT: {2, 10}, CMT1: {1, 9}, CMT2: {5, 13}, CMT3: {3, 11},
	Other: {3, 3}, Born: {3, 11}, Static: {5, 13},
	FirstMode: {12, 12}, {11, 3}, {13, 5}, {10, 2}, {6, 6}, {9, 1}, {14, 4}, {8, 7},
}

var (
	levelsOnSixteen = []ansi.BasicColor{0, 4, 5, 1, 9, 3, 11, 15}
	wheelOnSixteen  = []ansi.BasicColor{3, 1, 5, 4, 6, 7, 7, 3}
)

// BasicColour is Colour on a terminal with 16 colours.
func (i Ink) BasicColour(dark bool) color.Color {
	const bright = 8
	switch {
	case i == Exact|Filled || i == Faint|Filled:
		return lipgloss.LightDark(dark)(ansi.White, ansi.BrightBlack)
	case i&Filled != 0:
		return (i &^ Filled).BasicColour(dark)
	case i >= firstWave:
		value, ground, _ := i.InWave()
		rest := lipgloss.LightDark(dark)([]ansi.BasicColor{15, 7, 7}[ground], []ansi.BasicColor{0, 8, 8}[ground])
		return []color.Color{ansi.BrightBlue, ansi.Blue, rest, ansi.Yellow, ansi.BrightYellow}[int(2.499*value+2.5)]
	case i >= firstGlass:
		return i.glassTint().BasicColour(dark)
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
