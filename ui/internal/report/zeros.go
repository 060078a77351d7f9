package report

import (
	"qcmt/model"
)

func numbered(count int) []float64 {
	numbers := make([]float64, count)
	for i := range numbers {
		numbers[i] = float64(i + 1)
	}
	return numbers
}

// Zeros lists the zeros of the scene's element. Unlike a pole, a zero has no lifetime.
func Zeros(s model.Scene, zeros []complex128) *Table {
	var t Table
	t.Real("zero", numbered(len(zeros)))
	t.Complex("omega", zeros)
	t.complexUnits(s, zeros)
	return &t
}

// Poles lists poles, which may be a model's own.
func Poles(s model.Scene, poles, residues []complex128) *Table {
	var t Table
	t.Real("mode", numbered(len(poles)))
	t.Complex("omega", poles)
	t.Real("q", collect(poles, quality))
	t.Complex("residue", residues)
	t.poleUnits(s, poles)
	return &t
}
