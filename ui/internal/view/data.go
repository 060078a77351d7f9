package view

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/figure"
)

// dataName is the measured points', in titles and readouts.
const dataName = "data"

// addData draws a measured spectrum in each panel that has the same quantity, or else says where it is to be seen.
func (d *drawing) addData() error {
	data, _ := d.scene.Data()
	if len(data.Omega) == 0 {
		return nil
	}
	panels := d.panelsOf(data)
	if panels == nil {
		if d.State.View == display.Decompose {
			d.hint("The data are drawn with the efficiencies; v goes there.")
		}
		return nil
	}
	misfit, err := d.misfit.get(d.Solution, "", func() (model.Misfit, error) { return d.Solution.Misfit(d.ctx) })
	if err != nil {
		return err
	}
	d.HasData = true
	points := figure.Series{Name: dataName, Stroke: figure.Points}
	for _, i := range extremes(data.Value) {
		points.X, points.Y = append(points.X, d.ruler.X(data.Omega[i])), append(points.Y, data.Value[i]/misfit.Scale)
	}
	name := d.scene.Geometry.Efficiencies[data.Share]
	for _, p := range panels {
		p.Series = append(p.Series, points)
		if low, high := extent(points); low < p.Y.Min || high > p.Y.Max {
			p.Y = fitted(p.Y.Label, p.Series...)
		}
		if d.State.View == display.Decompose {
			p.Title = slices.Concat(p.Title, figure.Titled("; ", dataName, " off by "+errorText(misfit.RMS)))
		}
	}
	words := "Data: " + data.Name + ", " + name
	if d.scene.Geometry.HasMultipoles() {
		words += " once divided by " + text.Number(misfit.Scale, 3)
	}
	d.note(words + "; the exact curve misses them by " + text.Number(misfit.RMS, 2) + " rms.")
	if omega := d.State.Cursor; omega >= data.Omega[0] && omega <= data.Omega[len(data.Omega)-1] {
		i, _ := slices.BinarySearch(data.Omega, omega)
		if i > 0 && omega-data.Omega[i-1] < data.Omega[i]-omega {
			i--
		}
		d.read(dataName, points.Ink, data.Value[i]/misfit.Scale)
	}
	return nil
}

// panelsOf returns those that plot what was measured: the efficiencies, or |S|² where that is all of R or of T.
func (d *drawing) panelsOf(data model.Data) (panels []*figure.Panel) {
	el, view := d.scene.Element, d.State.View
	isShare := d.quantity() == display.Power && !d.scene.Geometry.HasMultipoles() && d.scene.Channels() <= 2 &&
		!d.scene.Geometry.Has("pitch") && (el.Out+el.In)%2 == data.Share
	for p := range d.Figure.Panels() {
		switch {
		case p.Role != figure.Spectrum || p.Empty != "":
		case view == display.Decompose && p.ID == "total" && (isShare || d.State.Quantity == display.Efficiency),
			view == display.Compare && isShare && p.Has(figure.Silhouette):
			panels = append(panels, p)
		}
	}
	return panels
}

// extremes returns the places of the values to draw: all, or of very many the lowest and the highest in each short run.
func extremes(values []float64) (places []int) {
	const runs = 1000
	for k, n := 0, min(len(values), runs); k < n; k++ {
		from := k * len(values) / n
		run := values[from : (k+1)*len(values)/n]
		low, high := floats.MinIdx(run), floats.MaxIdx(run)
		places = append(places, slices.Compact([]int{from + min(low, high), from + max(low, high)})...)
	}
	return places
}
