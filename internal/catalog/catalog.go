// Package catalog puts the built-in scenes and lessons in order, and in groups.
package catalog

import "slices"

// Group is some names under a heading.
type Group struct {
	Title string
	Names []string
}

// Groups is a whole list, with the first things first.
type Groups []Group

// Scenes lists the presets.
var Scenes = Groups{
	{"Start here", []string{"sphere", "slab", "film", "gold-sphere"}},
	{"Poles and zeros", []string{"fano", "absorber", "exceptional-point"}},
	{"Films and cavities", []string{"coating", "bragg-cavity", "coupled-cavities", "polariton", "kretschmann",
		"plasmon-sensor", "coated-silicon", "faraday"}},
	{"Spheres", []string{"core-shell", "whispering-gallery", "silicon-sphere", "drude-sphere", "nanoshell"}},
	{"Cylinders", []string{"rod", "nanowire", "ring", "superscatterer"}},
	{"Gratings", []string{"grating", "grating-filter", "grating-mirror", "bound-state"}},
}

// Lessons is a course, with a group for each class.
var Lessons = Groups{
	{"Modes and spectra", []string{"modes", "background", "fano"}},
	{"Coupled modes", []string{"cmt", "cmt-fails", "cmt-works", "forgotten-terms"}},
	{"The complex plane", []string{"absorber", "plasmons", "exceptional-point"}},
	{"Other bodies", []string{"guided-resonances", "bound-states", "continuum"}},
}

// Names lists those of every group.
func (groups Groups) Names() (names []string) {
	for _, g := range groups {
		names = append(names, g.Names...)
	}
	return names
}

// Of returns the title of the group that has a name.
func (groups Groups) Of(name string) string {
	for _, g := range groups {
		if slices.Contains(g.Names, name) {
			return g.Title
		}
	}
	return ""
}
