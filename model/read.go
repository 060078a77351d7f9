package model

import (
	"fmt"

	"qcmt/model/units"
)

// ParseFrequency converts a typed frequency above 0 to base units. It must have a unit if the scene does.
func (s Scene) ParseFrequency(typed string) (float64, error) {
	q, err := s.readPositive(units.Frequency, typed)
	if err == nil {
		err = s.checkFrequency(q, false, belowTheWindow)
	}
	return q.Omega(), err
}

// ParseTime does the same for a time.
func (s Scene) ParseTime(typed string) (float64, error) {
	q, err := s.readPositive(units.Time, typed)
	return q.Length(), err
}

func (s Scene) readPositive(d units.Dimension, typed string) (units.Quantity, error) {
	q, err := d.Parse(typed)
	switch {
	case err != nil:
		return q, err
	case q.Value <= 0:
		return q, fmt.Errorf("%s is out of range; allowed: above 0", q)
	}
	return q, s.checkUnit(q)
}
