// Package progress lets long work say, through its context, how far it has come.
package progress

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// Patience is how long work may take before it shows its progress, and Interval how often that is then renewed.
const (
	Patience = 500 * time.Millisecond
	Interval = 200 * time.Millisecond
)

// Meter holds the latest that some work has said. It is safe for concurrent use.
type Meter struct {
	mutex       sync.Mutex
	noun        string
	done, total int
}

type key struct{}

// With returns a context whose work reports to a meter.
func With(ctx context.Context, m *Meter) context.Context { return context.WithValue(ctx, key{}, m) }

// Count says that so many things are done. The total is 0 if it is not known.
// A count with a total has the meter to itself until it is complete, since any other is then a part of it.
func Count(ctx context.Context, noun string, done, total int) {
	m, watched := ctx.Value(key{}).(*Meter)
	if !watched {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if noun == m.noun || m.done >= m.total {
		m.noun, m.done, m.total = noun, done, total
	}
}

// Words says how far the work has come after some time.
func (m *Meter) Words(elapsed time.Duration) string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	words := fmt.Sprintf("%.1f s", elapsed.Seconds())
	switch {
	case m.total > 0:
		return fmt.Sprintf("%d of %d %s, %s", m.done, m.total, m.noun, words)
	case m.noun != "":
		return fmt.Sprintf("%d %s, %s", m.done, m.noun, words)
	}
	return words
}
