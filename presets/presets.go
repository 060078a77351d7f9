// Package presets holds the built-in scene and lesson files.
package presets

import "embed"

//go:embed scenes/*.toml lessons/*.toml
var files embed.FS

// SceneNames lists the built-in scenes, simplest first.
var SceneNames = []string{
	"sphere", "slab", "film", "coating", "bragg-cavity", "coupled-cavities", "core-shell", "whispering-gallery",
	"drude-sphere", "nanoshell", "polariton", "kretschmann", "faraday", "gold-sphere", "silicon-sphere",
	"fano", "absorber", "exceptional-point", "plasmon-sensor", "coated-silicon",
	"rod", "nanowire", "ring", "superscatterer",
	"grating", "grating-filter", "grating-mirror", "bound-state",
}

// LessonNames lists the built-in lessons, in teaching order.
var LessonNames = []string{
	"modes", "background", "fano", "cmt", "cmt-fails", "cmt-works", "forgotten-terms", "absorber", "plasmons",
	"exceptional-point", "continuum",
}

// Scene returns a built-in scene's file.
func Scene(name string) ([]byte, bool) { return read("scenes/" + name + ".toml") }

// Lesson returns a built-in lesson's file.
func Lesson(name string) ([]byte, bool) { return read("lessons/" + name + ".toml") }

func read(path string) ([]byte, bool) {
	data, err := files.ReadFile(path)
	return data, err == nil
}
