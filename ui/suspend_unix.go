//go:build unix

package ui

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// canSuspend reports whether a stop signal would take effect, for Bubble Tea waits until it is undone.
// A shell without job control leaves the program in its session's first process group, which the system will not stop.
func canSuspend() bool {
	session, err1 := unix.Getsid(0)
	group, err2 := unix.Getpgid(0)
	return err1 == nil && err2 == nil && group != session && !stopIgnored()
}

// stopIgnored reports whether the program was started with the stop signal ignored, as under $( ). Only Linux tells.
func stopIgnored() bool {
	status, _ := os.ReadFile("/proc/self/status")
	_, mask, _ := strings.Cut(string(status), "SigIgn:")
	var ignored uint64
	_, _ = fmt.Sscanf(mask, "%x", &ignored)
	return ignored>>(unix.SIGTSTP-1)&1 == 1
}
