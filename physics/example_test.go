package physics_test

import (
	"context"
	"fmt"
	"log"
	"math/cmplx"

	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/sphere"
	"qcmt/physics/stack"
)

// The paper's sphere: its first modes, and QCMT against Mie theory.
func ExampleExpand() {
	body, err := sphere.New(sphere.Config{
		Layers:  []sphere.Layer{{Radius: 1, Material: material.Material{Epsilon: 4.5 * 4.5}}},
		Ambient: 1, Order: 1, Polarization: physics.TM,
	})
	if err != nil {
		log.Fatal(err)
	}
	e, err := physics.Expand(context.Background(), body, physics.Options{Low: 0.1, High: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range e.Window() {
		fmt.Printf("%.4f  Q = %.1f\n", m.Omega, m.Q())
	}
	fmt.Println(e.Verified, e.Converged)
	fmt.Printf("QCMT %.3f, exact %.3f\n", e.Scatter(1.5)[0][0], body.Exact(1.5)[0][0])
	// Output:
	// (0.9408-0.0424i)  Q = 11.1
	// (1.0166-0.5054i)  Q = 1.0
	// (1.7036-0.0672i)  Q = 12.7
	// true true
	// QCMT (-0.379+0.925i), exact (-0.379+0.925i)
}

// Conventional CMT on a slab's modes, against the exact transmission.
func ExampleNewCMT() {
	body, err := stack.New(stack.Config{
		Layers:  []stack.Layer{{Thickness: 1, Material: material.Material{Epsilon: 81}}},
		Ambient: 1, Substrate: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	e, err := physics.Expand(context.Background(), body, physics.Options{High: 2})
	if err != nil {
		log.Fatal(err)
	}
	t, cmt := physics.Element{Out: 1}, physics.NewCMT(e.Traits, e.Window())
	fmt.Printf("|t|: exact %.3f, QCMT %.3f, CMT₂ %.3f\n",
		cmplx.Abs(t.Of(body.Exact(1))), cmplx.Abs(t.Of(e.Scatter(1))), cmplx.Abs(cmt.Second(t, 1)))
	// Output:
	// |t|: exact 0.479, QCMT 0.479, CMT₂ 0.878
}
