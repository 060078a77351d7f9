// Package display names the ways in which a scene may ask to be shown. The
// model checks those keys of a file, and the explorer acts on them.
package display

import (
	"qcmt/internal/text"
)

// Quantity is what a plot shows of S.
type Quantity int

// The quantities. Efficiency is a sphere's cross-sections, or a stack's R, T and A.
const (
	Real Quantity = iota
	Imaginary
	Power
	Phase
	Efficiency
)

// QuantityNames lists the quantities' names, in order.
var QuantityNames = []string{"re", "im", "power", "phase", "efficiency"}

// ParseQuantity reads a quantity's name.
func ParseQuantity(name string) (Quantity, error) {
	i, err := text.Choose("quantity", name, QuantityNames)
	return Quantity(i), err
}

// Split says how S is drawn as resonances plus a background.
type Split int

// The splits. Automatic takes AllModes where that exists and is of the size of S.
const (
	Automatic   Split = iota
	AllModes          // the paper's, in the limit of all modes
	WindowModes       // the window modes' terms, and the rest
)

// SplitNames lists the splits' names, in order.
var SplitNames = []string{"auto", "all", "window"}

// ParseSplit reads a split's name.
func ParseSplit(name string) (Split, error) {
	i, err := text.Choose("split", name, SplitNames)
	return Split(i), err
}

// Model is an account of S.
type Model int

// The models.
const (
	Exact Model = iota
	QCMT
	CMT1
	CMT2
	CMT3
)

// ModelNames lists the models' names, in order, and ModelTitles the same as they are shown.
var (
	ModelNames  = []string{"exact", "qcmt", "cmt1", "cmt2", "cmt3"}
	ModelTitles = []string{"exact", "QCMT", "CMT₁", "CMT₂", "CMT₃"}
)

func (m Model) String() string { return ModelTitles[m] }

// ParseModel reads a model's name.
func ParseModel(name string) (Model, error) {
	i, err := text.Choose("model", name, ModelNames)
	return Model(i), err
}
