package keyboard

import (
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

func TestLayoutsFillTheirRows(t *testing.T) {
	for _, l := range layouts {
		if utf8.RuneCountInString(l.plain) != len(us.plain) || utf8.RuneCountInString(l.shifted) > len(us.shifted) {
			t.Errorf("%s has keys too many or too few", l.language)
		}
	}
}

func TestKeysActByTheirPlace(t *testing.T) {
	for _, c := range []struct{ locale, sent, want string }{
		{"C", "тТйхЮії", "nNq[>s]"},
		{"C", "νΝΣς;", "nNSw;"},
		{"C", "מNىนㅜნＮみ", "nNnonnNn"},
		{"C", "né/ü", "né/ü"},
		{"sr_RS.UTF-8", "нљ", "nq"},
		{"bg_BG.UTF-8", "Х", "N"},
		// Ctrl+C in kitty's protocol, without and with the key's place, and in xterm's.
		{"C", "\x1b[1089;5u\x1b[1089::99;5u\x1b[27;5;1089~\x1b[968;5u", "ctrl+cctrl+cctrl+cctrl+c"},
		// The terminal's word overrules the table: a phonetic layout, with shift, and with caps lock.
		{"C", "\x1b[1085::110;;1085u\x1b[1085:1053:110;2;1053u\x1b[1085::110;65;1053u", "nNN"},
		// a script without a table, or capitals
		{"C", "\x1b[4755::110;;4755u\x1b[4755:4760:110;2;4760u", "nN"},
		{"C", "\x1b[1090:1058:110;2u\x1b[1090::110;u\x1b[1090::110;65u", "NnN"}, // without the text
		{"C", "ν\x1b[59::113;;59u", "nq"},
		{"C", "νa\x1b[44::109;;44u\x1b[99::105;5u", "na,ctrl+c"}, // French and Dvorak keys go by their labels.
	} {
		m, got := New(func(string) string { return c.locale }), ""
		for sent := []byte(c.sent); len(sent) > 0; {
			n, event := new(uv.EventDecoder).Decode(sent)
			press := m.Read(tea.KeyPressMsg(event.(uv.KeyPressEvent)))
			got, sent = got+m.Latin(press).String(), sent[n:]
		}
		if got != c.want {
			t.Errorf("%q gives %s, want %s", c.sent, got, c.want)
		}
	}
}
