// Package presets holds the built-in scene and lesson files.
package presets

import (
	"embed"

	"qcmt/internal/catalog"
)

//go:embed scenes/*.toml lessons/*.toml
var files embed.FS

// SceneNames lists the built-in scenes, the ones to start with first.
var SceneNames = catalog.Scenes.Names()

// LessonNames lists the built-in lessons, in teaching order.
var LessonNames = catalog.Lessons.Names()

// Scene returns a built-in scene's file.
func Scene(name string) ([]byte, bool) { return read("scenes/" + name + ".toml") }

// Lesson returns a built-in lesson's file.
func Lesson(name string) ([]byte, bool) { return read("lessons/" + name + ".toml") }

func read(path string) ([]byte, bool) {
	data, err := files.ReadFile(path)
	return data, err == nil
}
