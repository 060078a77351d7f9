// Package model opens a scene, solves it, and gives its modes and curves.
//
// A [Scene] is a body and the wave that meets it, with the keys of a scene file. [Open] reads a preset or a file,
// [Scene.With] changes a key, and [Solve] finds the modes. The [Solution] gives [Curves], [Efficiencies],
// a [Field], the [Response] to a [Pulse], and the [Notice] list that says whether to trust them.
//
// Frequencies are angular, with c = 1. In a scene with units, lengths are in µm and frequencies in c/µm; package
// units converts.
package model
