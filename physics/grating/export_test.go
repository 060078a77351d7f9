package grating

import "qcmt/physics"

// WithoutYardstick returns a grating whose Fourier modal method is missing, so that any use of it panics.
func WithoutYardstick(s physics.Scatterer) physics.Body { return scatterer{body: s.(scatterer).body} }
