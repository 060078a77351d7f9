// Package screen is a grid of terminal cells, and how they look.
package screen

import (
	"strings"

	"charm.land/lipgloss/v2"

	"qcmt/internal/figure"
)

// Glyphs is the set of characters that curves are drawn with.
type Glyphs int

// The sets.
const (
	Braille Glyphs = iota
	Lines
	ASCII
)

// GlyphNames lists the sets' names, in order.
var GlyphNames = []string{"braille", "lines", "ascii"}

// Look is how the screen is drawn.
type Look struct {
	Glyphs Glyphs
	Light  bool
	// Painted fills the page with black or white, rather than trust the terminal's own.
	Painted  bool
	NoColour bool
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
	colours := getenv("COLORFGBG")
	look.Light = strings.HasSuffix(colours, ";15") || strings.HasSuffix(colours, ";7")
	return look
}

// Style is how one cell is drawn.
type Style struct {
	Ink             figure.Ink
	Fill            figure.Ink // the cell's own background, if not Plain
	Strong, Reverse bool
}

// In returns the style of an ink alone.
func In(ink figure.Ink) Style { return Style{Ink: ink} }

// opening returns the escape codes that start a style.
func (l Look) opening(s Style) string {
	quiet := s.Ink == figure.Dim || s.Ink == figure.Faint
	style := lipgloss.NewStyle().Bold(s.Strong || l.Bold && !quiet).Reverse(s.Reverse)
	painted := l.Painted || l.Bold
	if l.Bold && quiet {
		s.Ink-- // Dim becomes Plain, and Faint becomes Dim.
	}
	switch {
	case l.NoColour:
		style = style.Faint(s.Ink == figure.Faint)
	case s.Fill != figure.Plain:
		style = style.Foreground(s.Ink.Colour(true)).Background(s.Fill.Colour(true))
	case painted:
		style = style.Foreground(s.Ink.Colour(!l.Light)).Background(figure.Plain.Colour(l.Light))
	case s.Ink != figure.Plain && s.Ink != figure.Exact:
		style = style.Foreground(s.Ink.Colour(!l.Light))
	}
	opening, _, _ := strings.Cut(style.Render("x"), "x")
	return opening
}
