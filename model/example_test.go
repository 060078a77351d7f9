package model_test

import (
	"context"
	"fmt"
	"log"

	"qcmt/model"
	"qcmt/model/units"
)

// A slab of index n has its poles at ω = (mπ + i ln((n − 1)/(n + 1)))/n.
func Example() {
	scene, err := model.Open("slab", "index=3")
	if err != nil {
		log.Fatal(err)
	}
	solution, err := model.Solve(context.Background(), scene)
	if err != nil {
		log.Fatal(err)
	}
	for _, mode := range solution.Modes() {
		fmt.Printf("%.4f, Q = %.2f\n", mode.Omega, mode.Q())
	}
	// Output: (1.0472-0.2310i), Q = 2.27
}

func ExampleSolution_Curves() {
	ctx := context.Background()
	scene, _ := model.Open("slab")
	scene, _ = scene.With("index", "2")
	solution, _ := model.Solve(ctx, scene)
	curves, _ := solution.Curves(ctx, scene.Frequencies(3))
	fmt.Printf("exact %.3f, QCMT %.3f, background %.3f\n", curves.Exact[2], curves.Total[2], curves.Background[2])
	// Output: exact (-0.406+0.281i), QCMT (-0.406+0.281i), background (-1.667+0.000i)
}

func ExampleSolution_Notices() {
	ctx := context.Background()
	scene, _ := model.Open("slab", "modes=20")
	solution, _ := model.Solve(ctx, scene)
	notices, _ := solution.Notices(ctx)
	fmt.Println(notices[0])
	// Output: warning: QCMT has not converged with 21 modes (error about 0.009). Raise modes, or set it to auto.
}

func ExampleScene_Efficiencies() {
	scene, _ := model.Parse([]byte(`
window = ["500 nm", "600 nm"]
layer = [{ thickness = "100 nm", index = 1.375 }]`))
	green := units.Quantity{Value: 550, Unit: units.Nanometre}.Omega()
	q, _ := scene.Efficiencies(context.Background(), []float64{green})
	fmt.Printf("%s = %.3f\n", scene.Geometry.Efficiencies[0], q.QCMT[0][0])
	// Output: R = 0.095
}
