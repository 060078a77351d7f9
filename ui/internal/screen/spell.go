package screen

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// spellings gives the 7-bit form of each character that the program itself uses.
var spellings = map[rune]string{
	'─': "-", '│': "|", '┌': "+", '┐': "+", '└': "+", '┘': "+", '├': "+", '┤': "+", '┬': "+", '┴': "+", '┼': "+",
	'╭': ".", '╮': ".", '╰': "'", '╯': "'", '╴': "-", '╶': "-", '╌': "~", '╎': ":", '┊': ":", '┈': ".", '━': "=",
	'┃': "H", '┏': "+", '┓': "+", '┗': "+", '┛': "+", '╸': "=", '╺': "=",
	'●': "o", '◉': "@", '○': "x", '◌': ":", '•': "*", '·': ".", '∙': ".", '✱': "#", '▲': "^", '▼': "v", '▸': ">",
	'◂': "<", '◇': "0", '◈': "&", '◆': "%", '✕': "X", '≀': "~", '↗': "/", '↖': "\\", '↘': "\\", '↙': "/",
	'█': "#", '▓': "%", '▒': "+", '░': ":", '←': "<", '→': ">", '↑': "^", '↓': "v", '…': "...", '−': "-", '–': "-",
	'✓': "OK:", '½': "1/2", '□': "=", '×': "x", '±': "+-",
	'▀': "\"", '▄': "_", '▌': "|", '▐': "|", '▁': "_", '▂': "_", '▃': ".", '▅': "=", '▆': "=", '▇': "#",
	'ω': "w", 'Ω': "W", 'γ': "g", 'λ': "wl", 'ε': "eps", 'ψ': "psi", 'τ': "tau", 'Σ': "Sum", 'π': "pi", 'µ': "u",
	'Δ': "d", 'Φ': "Phi", 'φ': "phi",
	'₀': "0", '₁': "1", '₂': "2", '₃': "3", '₄': "4", '₅': "5", '₆': "6", '₇': "7", '₈': "8", '₉': "9",
	'²': "^2", '³': "^3", '⁻': "^-", '¹': "1", 'ᵀ': "^T", '†': "^H", '∗': "*", '√': "sqrt",
	'°': " deg", '′': "'", '≈': "~", '≤': "<=", '≥': ">=", '≠': "!=", '∞': "inf", '∫': "Int", '’': "'", '“': `"`,
	'”': `"`,
}

// arrowKeys keeps the arrows from reading as the keys < and >.
var arrowKeys = strings.NewReplacer("↑↓←→", "arrows", "↑↓", "up/dn", "←→", "lt/rt", "Press ←", "Press left",
	"Press →", "Press right")

func (l Look) avoids(r rune) bool {
	return r >= utf8.RuneSelf && (l.Glyphs == ASCII ||
		l.Narrow && width.LookupRune(r).Kind() == width.EastAsianAmbiguous)
}

// Spell replaces the characters that the look avoids.
func (l Look) Spell(s string) string {
	if !strings.ContainsFunc(s, l.avoids) {
		return s
	}
	var b strings.Builder
	for _, r := range arrowKeys.Replace(s) {
		bare, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r)))
		switch spelling, known := spellings[r]; {
		case !l.avoids(r):
			b.WriteRune(r)
		case known:
			b.WriteString(spelling)
		case unicode.IsMark(r):
		case bare < utf8.RuneSelf:
			b.WriteRune(bare)
		case l.Glyphs == ASCII:
			b.WriteByte('?')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Width returns how many cells a text takes.
func (l Look) Width(s string) (cells int) {
	for _, r := range l.Spell(s) {
		cells += runeWidth(r)
	}
	return cells
}

func runeWidth(r rune) int {
	switch {
	case r >= ' ' && r < 0x7f || spellings[r] != "":
		return 1
	case !unicode.IsGraphic(r) || unicode.IsMark(r):
		return 0
	}
	return ansi.StringWidth(string(r))
}

// Cut shortens a text to a width, ending it with an ellipsis if it must.
func (l Look) Cut(s string, cells int) string {
	if l.Width(s) <= cells {
		return s
	}
	tail := l.Spell("…")
	head, _ := l.split(l.Spell(s), cells-l.Width(tail))
	if head == "" {
		return ""
	}
	return head + tail
}

// CutAtWord is Cut at a space, so that no number is cut.
func (l Look) CutAtWord(s string, cells int) string {
	cut := l.Cut(s, cells)
	if space := strings.LastIndex(cut, " "); cut != s && space > 0 {
		return strings.TrimRight(cut[:space], ",:;") + l.Spell("…")
	}
	return cut
}

// split returns as much of a spelled text as fits a width, and the rest.
func (l Look) split(s string, cells int) (head, rest string) {
	for i, r := range s {
		cells -= runeWidth(r)
		if cells < 0 {
			return s[:i], s[i:]
		}
	}
	return s, ""
}
