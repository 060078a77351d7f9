package document

import (
	"os"
	"strings"
	"testing"
)

func TestUnquote(t *testing.T) {
	for windows, cases := range map[bool]map[string]string{
		false: {
			`'/a b/c.csv' `: "/a b/c.csv", `"/a b/c.csv"`: "/a b/c.csv", `/a\ b/c\ \(1\).csv `: "/a b/c (1).csv",
			`'/Bob'\''s/c'`: "/Bob's/c", `/Bob\'s/c`: "/Bob's/c", `'/a b'/c`: "/a b/c", `“a b”`: "a b", `a\ b`: "a b",
			"file:///a%20b/c\r\n": "/a b/c", "file://localhost/c": "/c", `"data\film.csv"`: `data\film.csv`,
			// These are left as they are.
			`Bob's a.csv`: "", `data\(old).csv`: "", `my data\film.csv`: "", `'a' 'b'`: "", `'open`: "", `''`: "",
			"file://host/c": "", `\\host\c`: "", " ": "",
		},
		true: {
			`"C:\a b\"`: `C:\a b\`, `& 'C:\Bob''s\c'`: `C:\Bob's\c`, "file:///C:/a%20b": "C:/a b",
			`"\\host\c$\a b"`: `\\host\c$\a b`, `a\ b`: "",
		},
	} {
		for typed, want := range cases {
			if want == "" {
				want = typed
			}
			if got := unquote(typed, windows); got != want {
				t.Errorf("%s gives %s, want %s", typed, got, want)
			}
		}
	}
}

func TestAFilesOwnNameComesFirst(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, folder := range []string{"'a'", "%E9", "\xe9", "caf\xe9/\xff"} {
		if err := os.MkdirAll(folder, 0o700); err != nil {
			t.Skip("the system does not allow such a name:", err)
		}
	}
	for typed, want := range map[string]string{"'a'": "'a'", "%E9": "%E9", "%E8": "%E8",
		Spell("caf\xe9/\xff"): "caf\xe9/\xff", "caf%E9/new%E9": "caf\xe9/new%E9"} {
		if got := Unquote(typed); got != want {
			t.Errorf("%q gives %q, want %q", typed, got, want)
		}
	}
}

func TestAParentTableMayFollowItsChild(t *testing.T) {
	for _, file := range []string{"[a.b]\nx=1\n[a]\ny=2", "[[a.b]]\nx=1\n[a]\ny=2", "[a.b.c]\n[a]\ny=2\n[a.b]\nx=1"} {
		root, err := Parse([]byte(file))
		if err != nil || root.Find("a").Find("y").Text != "2" ||
			root.Find("a").Find("b").List()[0].Find("x").Text != "1" {
			t.Errorf("%q: %v", file, err)
		}
	}
	for file, want := range map[string]string{"[a.b]\n[a]\n[a]": "given on line 2", "a.b=1\n[a]": "given on line 1",
		"[a.b]\n[a]\nb=1": "given on line 1", "[a.b]\n[[a]]": "move [[a]] above"} {
		if _, err := Parse([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", file, err, want)
		}
	}
}
