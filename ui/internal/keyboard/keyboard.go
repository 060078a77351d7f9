// Package keyboard lets the letter keys work on layouts that are not Latin: a key acts as the US key in its place.
// A terminal with kitty's keyboard protocol tells that place. With any other it is looked up in the standard layouts.
package keyboard

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/text"
)

// Model is what is known of the user's layout.
type Model struct {
	layouts  []layout // the likeliest first
	nonLatin bool     // so was the last letter
}

// New prefers the layout of the locale's language.
func New(getenv func(string) string) Model {
	language, _, _ := strings.Cut(cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG")), "_")
	own := slices.DeleteFunc(slices.Clone(layouts), func(l layout) bool { return l.language != language })
	return Model{layouts: append(own, layouts...)}
}

// Enhancements returns what to ask of the terminal. It tells a plain letter's place only if every key is sent as an
// escape code, which upsets some input methods. So that is asked only where it is needed, and not while text is typed.
func (m Model) Enhancements(typing bool) tea.KeyboardEnhancements {
	all := m.nonLatin && !typing
	return tea.KeyboardEnhancements{
		ReportAlternateKeys: true, ReportAllKeysAsEscapeCodes: all, ReportAssociatedText: all,
	}
}

// IsModifier reports whether a key is one like shift, which a terminal that sends every key reports by itself.
func IsModifier(press tea.KeyPressMsg) bool {
	return press.Code >= tea.KeyLeftShift && press.Code <= tea.KeyIsoLevel5Shift ||
		slices.Contains([]rune{tea.KeyCapsLock, tea.KeyNumLock, tea.KeyScrollLock}, press.Code)
}

// IsNonLatin reports whether a key gives a character of another script.
func IsNonLatin(press tea.KeyPressMsg) bool {
	r := character(press)
	return r > unicode.MaxASCII && unicode.In(r, unicode.L, unicode.M) && !unicode.Is(unicode.Latin, r)
}

func character(press tea.KeyPressMsg) rune {
	if press.Text == "" {
		return press.Code
	}
	r, _ := utf8.DecodeRuneInString(press.Text)
	return r
}

func isSmallLetter(r rune) bool { return r >= 'a' && r <= 'z' }

// Read takes a key as it comes, and learns from it which kind of layout is in use. Latin capitals tell nothing, as
// Hebrew's layout has them.
func (m *Model) Read(press tea.KeyPressMsg) tea.KeyPressMsg {
	// If the terminal sends a shifted key without its text, as kitty 0.26 can, Bubble Tea takes the key's place for it.
	if press.BaseCode != 0 && press.Text == string(press.BaseCode) && press.Mod&(tea.ModShift|tea.ModCapsLock) != 0 {
		press.Text = string(unicode.ToUpper(press.Code))
	}
	if press.Text != "" {
		m.nonLatin = IsNonLatin(press) || m.nonLatin && !isSmallLetter(character(press))
	}
	return press
}

// Latin returns the key of the US layout that a key stands for, or else the key itself.
func (m Model) Latin(press tea.KeyPressMsg) tea.KeyPressMsg {
	r := character(press)
	// Greek and Hebrew have punctuation in the place of q.
	displaced := m.nonLatin && isSmallLetter(press.BaseCode) && !unicode.IsLetter(r)
	switch normal := text.Normal(press.Text); {
	case press.BaseCode != 0 && (IsNonLatin(press) || displaced):
		shifted := unicode.IsUpper(r) || !unicode.IsLower(r) && press.Mod.Contains(tea.ModShift)
		if place := strings.IndexRune(us.plain, press.BaseCode); place >= 0 && shifted {
			return as(press, rune(us.shifted[place]))
		}
		return as(press, press.BaseCode)
	case len(normal) == 1 && normal != press.Text: // a full-width letter, from an input method
		return as(press, rune(normal[0]))
	case r <= unicode.MaxASCII:
		return press
	}
	for _, l := range m.layouts {
		if key, found := l.key(r); found {
			return as(press, key)
		}
	}
	return press
}

// MayBe reports whether a key could stand for a US one, on any layout that the terminal has not ruled out.
func (m Model) MayBe(press tea.KeyPressMsg, key rune) bool {
	if press.BaseCode != 0 || !IsNonLatin(press) {
		return unicode.ToLower(character(m.Latin(press))) == key
	}
	return slices.ContainsFunc(m.layouts, func(l layout) bool {
		there, _ := l.key(character(press))
		return unicode.ToLower(there) == key
	})
}

// key returns the US character in the place of one of the layout's. Greek has Σ twice, and the second is S.
func (l layout) key(r rune) (rune, bool) {
	if i := strings.LastIndex(l.plain+l.shifted, string(r)); i >= 0 {
		return rune((us.plain + us.shifted)[utf8.RuneCountInString((l.plain + l.shifted)[:i])]), true
	}
	return 0, false
}

func as(press tea.KeyPressMsg, key rune) tea.KeyPressMsg {
	press.Code, press.ShiftedCode, press.BaseCode = unicode.ToLower(key), 0, 0
	if press.Text != "" {
		press.Text = string(key)
	}
	return press
}
