// Package text handles what users type and read: encodings, stray control
// codes, misspellings and numbers.
package text

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Plain makes a user's text safe on a terminal line or in a figure. Line breaks
// become spaces, and other control codes are spelled out.
func Plain(s string) string {
	var b strings.Builder
	for _, r := range strings.ToValidUTF8(s, "?") {
		switch {
		case r == '\n' || r == '\r' || r == '\t' || r == '\u2028' || r == '\u2029':
			b.WriteByte(' ')
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\x%02x`, r)
		case unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff:
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Quote returns a user's text, shortened and in quotes, for a message.
func Quote(s string) string {
	if runes := []rune(s); len(runes) > 60 {
		s = string(runes[:57]) + "..."
	}
	return `"` + Plain(s) + `"`
}

// Fold returns a key or name in the form in which it is looked up.
func Fold(s string) string { return strings.ToLower(strings.TrimSpace(Normal(s))) }

var lookalikes = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-", "μ", "µ", "“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u3000", " ", "\u200b", "", "\ufeff", "",
)

// Normal replaces the characters that word processors and input methods put in
// place of plain ones.
func Normal(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, lookalikes.Replace(s))
}

// Unknown returns the error for a word that is none of the known ones.
func Unknown(what, word string, known []string) error {
	return fmt.Errorf("unknown %s %s%s; allowed: %s", what, Quote(word), Hint(word, known), strings.Join(known, ", "))
}

// Hint suggests, in brackets after a space, the known word that was probably meant. It is "" if there is none.
func Hint(word string, known []string) string {
	if nearest, ok := nearest(word, known); ok {
		return fmt.Sprintf(" (did you mean %q?)", nearest)
	}
	return ""
}

func nearest(word string, known []string) (best string, ok bool) {
	word = Fold(word)
	if len(word) > 60 || len(word) < 2 {
		return "", false
	}
	least := min(2+len(word)/4, len(word))
	for _, candidate := range known {
		distance := levenshtein.ComputeDistance(word, Fold(candidate))
		if len(word) >= 3 && strings.HasPrefix(candidate, word) {
			distance = min(distance, 1)
		}
		if distance < least {
			best, least = candidate, distance
		}
	}
	return best, best != ""
}

// Choose returns the position of a word among the names, in any letter case.
func Choose(what, word string, names []string) (int, error) {
	for i, name := range names {
		if Fold(name) == Fold(word) {
			return i, nil
		}
	}
	return 0, Unknown(what, word, names)
}

// Count returns "1 pole" or "2 poles".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
