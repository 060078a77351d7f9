package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"qcmt/physics"
)

// Textbook is a CMT₃ model as it is given away. Its C and D have only the columns of the Inputs.
type Textbook struct {
	Center float64     `json:"center"`
	Delay  float64     `json:"delay"`
	C      [][]pair    `json:"c"`
	Error  float64     `json:"error"`
	Modes  []resonator `json:"modes"`
	// Inputs numbers the channels by which a wave can come in, from 1.
	Inputs []int `json:"inputs"`
}

type resonator struct {
	Omega    pair    `json:"omega"`
	Radiated float64 `json:"gamma_rad"`
	Absorbed float64 `json:"gamma_abs"`
	K        []pair  `json:"k"`
	D        []pair  `json:"d"`
}

// pair is a complex number's two parts.
type pair [2]float64

func pairOf(z complex128) pair { return pair{real(z) + 0, imag(z) + 0} }

func (p pair) value() complex128 { return complex(p[0], p[1]) }

// NewTextbook lays out a model with its largest error.
func NewTextbook(t *physics.Textbook, miss float64) *Textbook {
	laid := &Textbook{Center: t.Center, Delay: t.Delay, Error: miss, Modes: []resonator{}}
	for in := range t.Channels {
		if slices.ContainsFunc(t.C[:], func(row physics.Vector) bool { return row[in] != 0 }) {
			laid.Inputs = append(laid.Inputs, in+1)
		}
	}
	entering := func(v physics.Vector) []pair {
		return collect(laid.Inputs, func(in int) pair { return pairOf(v[in-1]) })
	}
	laid.C = collect(t.C[:t.Channels], entering)
	for _, r := range t.Modes {
		laid.Modes = append(laid.Modes,
			resonator{pairOf(r.Omega), r.Radiated, r.Absorbed, collect(r.K[:t.Channels], pairOf), entering(r.D)})
	}
	return laid
}

// Write writes one JSON object; or the direct path and the modes as two tables, which CSV puts side by side.
func (t *Textbook) Write(w io.Writer, f Format) error {
	if f == JSON {
		return json.NewEncoder(w).Encode(t)
	}
	path, modes := t.path(), t.modes()
	if f == CSV {
		modes.rows, modes.columns = max(modes.rows, path.rows), append(modes.columns, path.columns...)
		return modes.Write(w, f)
	}
	if err := path.Write(w, f); err != nil {
		return err
	}
	if _, err := io.WriteString(w, "\n"); err != nil {
		return err
	}
	return modes.Write(w, f)
}

func (t *Textbook) path() *Table {
	var table Table
	table.Real("center", []float64{t.Center})
	table.Real("delay", []float64{t.Delay})
	table.Real("error", []float64{t.Error})
	for out, row := range t.C {
		for i, c := range row {
			table.Complex(fmt.Sprintf("c%d%d", out+1, t.Inputs[i]), []complex128{c.value()})
		}
	}
	return &table
}

func (t *Textbook) modes() *Table {
	var table Table
	table.Complex("omega", collect(t.Modes, func(r resonator) complex128 { return r.Omega.value() }))
	table.Real("gamma_rad", collect(t.Modes, func(r resonator) float64 { return r.Radiated }))
	table.Real("gamma_abs", collect(t.Modes, func(r resonator) float64 { return r.Absorbed }))
	for out := range t.C {
		table.Complex(fmt.Sprint("k", out+1), collect(t.Modes, func(r resonator) complex128 {
			return r.K[out].value()
		}))
	}
	for i, in := range t.Inputs {
		table.Complex(fmt.Sprint("d", in), collect(t.Modes, func(r resonator) complex128 { return r.D[i].value() }))
	}
	return &table
}
