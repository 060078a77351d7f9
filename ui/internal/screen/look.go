// Package screen is a grid of terminal cells, and how they look.
package screen

import (
	"cmp"
	"image/color"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
)

// Glyphs is the set of characters that curves are drawn with.
type Glyphs int

// The sets.
const (
	Blocks Glyphs = iota
	Pixels        // where the terminal cannot draw them, and beneath them, it is Blocks
	Braille
	Lines
	ASCII
)

// GlyphNames lists the sets' names, in order.
var GlyphNames = []string{"blocks", "pixels", "braille", "lines", "ascii"}

// Look is how the screen is drawn.
type Look struct {
	Glyphs Glyphs
	Light  bool
	// Painted fills the page with black or white, rather than trust the terminal's own.
	Painted  bool
	NoColour bool
	// Sixteen keeps to the terminal's own 16 colours.
	Sixteen bool
	// Indexed keeps to the 256 of a terminal that has no more.
	Indexed bool
	// Bold is the look for a washed-out projector.
	Bold bool
	// Narrow avoids the characters that East Asian terminals may draw two cells wide.
	Narrow bool
}

// FromEnvironment returns the look that a terminal's variables ask for.
func FromEnvironment(getenv func(string) string, windows bool) Look {
	look := Look{NoColour: getenv("NO_COLOR") != ""}
	locale := ""
	for _, name := range []string{"LANG", "LC_CTYPE", "LC_ALL"} {
		if value := getenv(name); value != "" {
			locale = strings.ToLower(value)
		}
	}
	if !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8") && (!windows || locale != "") {
		look.Glyphs = ASCII
	}
	for _, language := range []string{"ja_", "zh_", "ko_"} {
		look.Narrow = look.Narrow || strings.HasPrefix(locale, language)
	}
	if look.Narrow && look.Glyphs == Blocks {
		look.Glyphs = Braille // Half blocks are of doubtful width too.
	}
	if i, err := text.Choose("", getenv("QCMT_GLYPHS"), GlyphNames); err == nil {
		look.Glyphs = Glyphs(i)
	}
	colours := getenv("COLORFGBG")
	look.Light = strings.HasSuffix(colours, ";15") || strings.HasSuffix(colours, ";7")
	return look
}

// Style is how one cell is drawn.
type Style struct {
	Ink             figure.Ink
	Fill            figure.Ink // the cell's own background, if not Plain
	Strong, Reverse bool

	pasted uint8 // from 1, its place among the Grid's pasted codes
}

// In returns the style of an ink alone.
func In(ink figure.Ink) Style { return Style{Ink: ink} }

// WithProfile returns the look on a terminal that has so many colours.
func (l Look) WithProfile(p colorprofile.Profile) Look {
	l.NoColour, l.Sixteen = l.NoColour || p <= colorprofile.ASCII, p == colorprofile.ANSI
	l.Indexed = p == colorprofile.ANSI256
	return l
}

// Choose applies the user's choices by name. One that is "" changes nothing.
func (l Look) Choose(glyphs, theme string, bold bool) (Look, error) {
	l.Bold = bold
	i, err := text.Choose("glyphs", cmp.Or(glyphs, GlyphNames[l.Glyphs]), GlyphNames)
	l.Glyphs = Glyphs(i)
	if err != nil || theme == "" {
		return l, err
	}
	i, err = text.Choose("theme", theme, []string{"dark", "light"})
	l.Light, l.Painted = i == 1, true
	return l, err
}

// Colour returns an ink's colour on this page.
func (l Look) Colour(ink figure.Ink) color.Color { return l.colour(ink, !l.Light) }

func (l Look) colour(ink figure.Ink, dark bool) color.Color {
	if l.Sixteen {
		return ink.BasicColour(dark)
	}
	if l.Indexed {
		return ink.IndexedColour(dark)
	}
	return ink.Colour(dark)
}

// HasBlocks reports whether a cell can be two pixels, each of its own colour.
func (l Look) HasBlocks() bool { return !l.NoColour && !l.Narrow && l.Glyphs != ASCII }

func (l Look) paints() bool { return (l.Painted || l.Bold) && !l.NoColour }

// attributes is a Style on a page. A nil colour is the terminal's own.
type attributes struct {
	bold, faint, reverse   bool
	foreground, background color.Color
}

func (l Look) attributes(s Style) attributes {
	quiet := s.Ink == figure.Dim || s.Ink == figure.Faint
	a := attributes{bold: s.Strong || l.Bold && !quiet, reverse: s.Reverse}
	if l.Bold && quiet {
		s.Ink-- // Dim becomes Plain, and Faint becomes Dim.
	}
	switch {
	case l.NoColour:
		a.faint = s.Ink == figure.Faint || s.Ink.IsShade()
	case s.Fill != figure.Plain && s.Ink == figure.Plain && !l.paints():
		a.background = l.Colour(s.Fill)
	case s.Fill != figure.Plain:
		a.foreground, a.background = l.Colour(s.Ink), l.Colour(s.Fill)
	case l.paints():
		a.foreground, a.background = l.Colour(s.Ink), l.colour(figure.Plain, l.Light)
	case s.Ink != figure.Plain:
		a.foreground = l.Colour(s.Ink)
	}
	return a
}

// Gloss returns a style for Lip Gloss and Bubbles, whose output a Grid can Paste.
func (l Look) Gloss(s Style) lipgloss.Style {
	a := l.attributes(s)
	style := lipgloss.NewStyle().Bold(a.bold).Faint(a.faint).Reverse(a.reverse)
	if a.foreground != nil {
		style = style.Foreground(a.foreground)
	}
	return style
}

// opening returns the escape codes that start a style. A colour map has thousands, too many for Lip Gloss to render.
func (l Look) opening(s Style) string {
	var codes ansi.Style
	a := l.attributes(s)
	if a.bold {
		codes = codes.Bold()
	}
	if a.faint {
		codes = codes.Faint()
	}
	if a.reverse {
		codes = codes.Reverse(true)
	}
	if a.foreground != nil {
		codes = codes.ForegroundColor(a.foreground)
	}
	if a.background != nil {
		codes = codes.BackgroundColor(a.background)
	}
	if codes == nil {
		return ""
	}
	return codes.String()
}
