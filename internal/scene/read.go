package scene

import (
	"fmt"

	"qcmt/internal/units"
)

// ReadFrequency converts a typed frequency above 0 to base units. It must have a unit if the scene does.
func (s Scene) ReadFrequency(typed string) (float64, error) {
	q, err := s.readPositive(units.Frequency, typed)
	if err == nil {
		err = s.checkFrequency(q, false, 1e-3)
	}
	return q.Omega(), err
}

// ReadTime does the same for a time.
func (s Scene) ReadTime(typed string) (float64, error) {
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
