//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"qcmt/presets"
)

var ownSession = &syscall.SysProcAttr{Setsid: true, Setctty: true}

func TestKeysResizeAndQuit(test *testing.T) {
	t := start(test, false, binary)
	curves := func(screen string) string {
		return strings.Map(func(r rune) rune {
			if r < 0x2580 || r > 0x259f {
				return -1
			}
			return r
		}, screen)
	}
	before := t.see("0.9408 - 0.0424i")
	if after := t.send("NNNNN").see("0.8535 - 0.0252i"); curves(after) == curves(before) || curves(after) == "" {
		t.Errorf("the curves did not change:\n%s", after)
	}
	t.send("2").see("out > in")
	t.resize(20, 5).see("too small")
	t.resize(200, 60).until("the whole screen", func(screen string) bool {
		return strings.Contains(strings.Split(screen, "\n")[59], "q quit")
	})
	t.send("q").restored()
	t.see("qcmt sphere --set view=compare --set index=5")
}

func TestEveryWayOutRestoresTheTerminal(test *testing.T) {
	for name, leave := range map[string]func(*terminal){
		"Ctrl-C":          func(t *terminal) { t.send("\x03") },
		"SIGTERM":         func(t *terminal) { t.check(t.command.Process.Signal(syscall.SIGTERM)) },
		"SIGINT":          func(t *terminal) { t.check(t.command.Process.Signal(syscall.SIGINT)) },
		"SIGHUP":          func(t *terminal) { t.check(t.command.Process.Signal(syscall.SIGHUP)) },
		"SIGQUIT":         func(t *terminal) { t.check(t.command.Process.Signal(syscall.SIGQUIT)) },
		"Cyrillic Ctrl-C": func(t *terminal) { t.send("\x1b[1089;5u") },
	} {
		test.Run(name, func(test *testing.T) {
			t := start(test, true, binary, "slab")
			t.see("Mode 1 of")
			leave(t)
			t.restored()
		})
	}
}

func TestTheNextStartOffersEditsAfterAHangUp(test *testing.T) {
	line := []string{"env", "HOME=" + test.TempDir(), binary}
	t := start(test, false, append(line, "slab")...)
	t.see("Mode 1 of")
	t.send("N").see("index n 9.1")
	t.check(t.command.Process.Signal(syscall.SIGHUP))
	t.restored()
	t = start(test, false, line...)
	t.see("ctrl+r brings back unsaved edits")
	t.send("\x12").see("index n 9.1")
	t.send("q").see("qcmt slab --set index=9.1")
}

func TestBashCompletesNamesWithSpaces(test *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		test.Skip(err)
	}
	test.Chdir(test.TempDir())
	test.Setenv("PATH", filepath.Dir(binary)+":"+os.Getenv("PATH"))
	t := start(test, false, "env", "HOME=.", "bash", "--norc")
	t.see("ready>")
	t.send(`mkdir 'my data'; touch 'my data/a (1).toml'; eval "$(qcmt completion bash)"; clear; echo $((6*7))` + "\n")
	t.see("42 ready>")
	for typed, want := range map[string]string{
		"modes my\t\t": `modes my\ data/a\ \(1\).toml`, "--set 'material=my data/a\t": `'material=my data/a (1).toml'`,
		"film --set material=my\t\t": `material=my\ data/a\ \(1\).toml`, "film --set thi\t1": "--set thickness=1",
	} {
		t.send("\x15qcmt " + typed).see(want)
	}
}

func TestInAShell(test *testing.T) {
	t := start(test, false, "sh", "-i")
	t.see("ready>")
	t.send(binary + "\n").see("Mode 1 of")
	t.send("\x1a").see("Stopped")
	t.send("fg\n").see("Mode 1 of")
	t.send("N").see("index n 4.6")
	t.send("q").see("--set index=4.6 ready>")
	// Quitting at once must leave no terminal's reply for the shell to read.
	t.send("clear; " + binary + "; echo gone$?\nq").see("gone0 ready>")
	t.send("echo $((6*7))\n").see("gone0 ready> echo $((6*7)) 42")
}

func TestMouse(test *testing.T) {
	t := start(test, false, binary, "slab")
	t.see("Mode 1 of 5")
	t.click("●3").see("Mode 3 of 5")
	t.click("2 + 3").see("Mode 2 of 5")
	t.click("background,").see("×background")
	t.click("N index").see("index n 9.1")
	x, y := t.find("━●")
	t.drag(x+1, y, -x).see("index n 0.5")
	t.send("uu").see("index n 9│")
	t.see("Mode 1 of 5")
	x, y = t.find("●4")
	t.drag(x, y, -3).see("To put the pole there")
	x, y = t.send("u").find("×background")
	t.drag(x, y+2, 0).see("resonant 0.")
	t.send(fmt.Sprintf("\x1b[<64;%d;%dM", x, y+2)).until("a zoom", func(screen string) bool {
		return !strings.Contains(screen, "of 5 ")
	})
	x, y = t.find("index n")
	t.send(strings.Repeat(fmt.Sprintf("\x1b[<65;%d;%dM", x, y), 70) +
		strings.Repeat(fmt.Sprintf("\x1b[<64;%d;%dM", x, y), 130)).see("index n 15│")
	t.click("3 Modes").see("kept poles")
	t.click("q quit").restored()
}

func TestAnEditedFileIsReloaded(test *testing.T) {
	path := filepath.Join(test.TempDir(), "scene.toml")
	file, _ := presets.Scene("slab")
	save := func(index string) {
		if err := os.WriteFile(path, []byte(strings.Replace(string(file), "9.0", index, 1)), 0o600); err != nil {
			test.Fatal(err)
		}
	}
	save("9")
	t := start(test, false, binary, path)
	t.see("index n 9")
	save("3.25")
	t.see("index n 3.25")
	save("[")
	t.see("last good scene is kept")
	t.see("index n 3.25")
	t.send("psphere\r").see("index n 4.5")
	t.send("u").see("index n 3.25")
	save("2.75")
	t.see("index n 2.75")
	t.send("psphere\r").see("index n 4.5")
	save("2.25")
	t.send("u").see("index n 2.25")
}

func TestSuspendWithoutJobControl(test *testing.T) {
	t := start(test, false, binary)
	t.see("Mode 1 of")
	t.send("\x1a").see("no job control")
	t.send("q").restored()
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	output, err := exec.Command("sh", "-c",
		binary+" spectrum slab --points 20000 --format csv | head -1").CombinedOutput()
	if err != nil || strings.Count(string(output), "\n") != 1 {
		t.Errorf("%v: %s", err, output)
	}
}
