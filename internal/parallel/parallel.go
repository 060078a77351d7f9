// Package parallel spreads a loop over the processor's cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls body(i) for each i below n. It starts a goroutine only for each
// grain of iterations, so that short loops stay on the caller's. A panic in
// body reaches the caller, who can then restore the terminal.
func For(n, grain int, body func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			body(i)
		}
	}
	var group sync.WaitGroup
	var rethrow atomic.Pointer[func()]
	for range min(runtime.GOMAXPROCS(0), runtime.NumCPU(), n/max(grain, 1)) - 1 {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					again := func() { panic(cause) }
					rethrow.Store(&again)
				}
			}()
			work()
		})
	}
	work()
	group.Wait()
	if again := rethrow.Load(); again != nil {
		(*again)()
	}
}

// Do runs the tasks side by side.
func Do(tasks ...func()) { For(len(tasks), 1, func(i int) { tasks[i]() }) }
