package report

import "qcmt/model"

// Adjustment lists the numbers that match or design has found, each in the unit that the scene gives it.
func Adjustment(a *model.Adjustment) *Table {
	var t Table
	t.Text("key", collect(a.Numbers, func(n model.Number) string { return n.Key }))
	t.Real("value", collect(a.Numbers, func(n model.Number) float64 { return n.Value.Value }))
	t.Real("error", a.Errors)
	return &t
}
