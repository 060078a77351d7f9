package view

import (
	"fmt"

	"qcmt/model"
	"qcmt/physics"
)

// multipoleName returns "electric dipole" and the like.
func multipoleName(m model.Multipole) string {
	kind := [...]string{physics.TE: "magnetic", physics.TM: "electric"}[m.Polarization]
	if m.Order > 3 {
		return fmt.Sprintf("%s l=%d", kind, m.Order)
	}
	return kind + " " + [...]string{"dipole", "quadrupole", "octupole"}[m.Order-1]
}

// multipoleSymbol returns "ED", "MQ" or "E4".
func multipoleSymbol(m model.Multipole) string {
	kind := [...]string{physics.TE: "M", physics.TM: "E"}[m.Polarization]
	if m.Order > 3 {
		return fmt.Sprint(kind, m.Order)
	}
	return kind + "DQO"[m.Order-1:m.Order]
}
