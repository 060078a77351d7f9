// Package chart draws a figure on a terminal's grid.
package chart

import (
	"cmp"
	"image"
	"slices"

	"qcmt/ui/internal/figure"
)

// Focus names the panel that must be shown. Alone gives it the whole area.
type Focus struct {
	ID    string
	Alone bool
}

// Placed is where a panel was drawn.
type Placed struct {
	*figure.Panel
	// Box includes the frame, and Area is the plot alone.
	Box, Area      image.Rectangle
	XTicks, YTicks []figure.Tick

	axisRow  int // 0 if it borrows the x axis of the panel beneath
	headroom int // the rows that stay empty above the plot
}

// At returns the values at the middle of a cell.
func (p Placed) At(cell image.Point) (x, y float64) {
	return p.X.At((float64(cell.X-p.Area.Min.X) + 0.5) / float64(p.Area.Dx())),
		p.Y.At((float64(p.Area.Max.Y-cell.Y) - 0.5) / float64(p.Area.Dy()))
}

// arrange returns the rows that fit an area: it stacks what is too wide, and leaves out spare panels.
func arrange(f figure.Figure, size image.Point, focus Focus) [][]*figure.Panel {
	if p := f.Panel(focus.ID); focus.Alone && p != nil {
		return [][]*figure.Panel{{p}}
	}
	var rows [][]*figure.Panel
	for _, row := range f.Rows {
		columns := 0
		for _, p := range row {
			columns += p.Columns
		}
		if columns <= size.X {
			rows = append(rows, row)
			continue
		}
		for _, p := range row {
			rows = append(rows, []*figure.Panel{p})
		}
	}
	for len(rows) > 1 && leastHeight(rows) > size.Y {
		spare := func(row []*figure.Panel) int {
			if slices.ContainsFunc(row, func(p *figure.Panel) bool { return p.ID == focus.ID }) {
				return -1
			}
			return row[0].Spare
		}
		drop := 0
		for i, row := range rows {
			if spare(row) >= spare(rows[drop]) {
				drop = i
			}
		}
		rows = slices.Delete(rows, drop, drop+1)
	}
	return rows
}

// A panel gets at least so many rows, or is not shown.
const (
	LeastPlot    = 6
	LeastPoleMap = 5
	leastSquare  = 16
)

// leastRows counts a row's top border, its plot, and its axis. The last row's axis lies on the bottom border.
func leastRows(rows [][]*figure.Panel, i int) int {
	first, least := rows[i][0], LeastPlot
	switch {
	case len(rows[i]) > 1:
	case first.Table != nil:
		return 1 + min(max(len(first.Table.Rows)+1, 2), LeastPlot)
	case first.Role == figure.PoleMap && first.Map == nil:
		least = LeastPoleMap
	case first.Square && first.Map == nil:
		least = leastSquare
	}
	if i+1 < len(rows) && !figure.SharesAxis(rows, i) && (len(rows[i]) > 1 || !first.Square) {
		least++
	}
	if first.Spare >= figure.Extra {
		least += LeastPlot
	}
	return 1 + least
}

// RowsFor returns the rows that so many plots need, one above another on one x axis.
func RowsFor(plots int) int { return plots*(LeastPlot+1) + 1 }

func leastHeight(rows [][]*figure.Panel) int {
	height := 1
	for i := range rows {
		height += leastRows(rows, i)
	}
	return height
}

// heights gives each row its least, and deals out the rest by weight. A table takes no more than it can use.
func heights(rows [][]*figure.Panel, total int) []int {
	sizes, used := make([]int, len(rows)), 1
	for i := range rows {
		sizes[i] = leastRows(rows, i)
		used += sizes[i]
	}
	for i, row := range rows {
		if row[0].Spare >= figure.Extra { // It has earned its place, and now takes only its share.
			sizes[i], used = sizes[i]-LeastPlot, used-LeastPlot
		}
	}
	sizes[0] -= max(used-total, 0)
	for ; used < total; used++ {
		need := func(i int) float64 {
			if table := rows[i][0].Table; table != nil && len(rows[i]) == 1 && sizes[i] >= len(table.Rows)+2 {
				return 0
			}
			return cmp.Or(rows[i][0].Height, 1) / float64(sizes[i])
		}
		neediest := 0
		for i := range rows {
			if need(i) >= need(neediest) {
				neediest = i
			}
		}
		sizes[neediest]++
	}
	levelTwins(rows, sizes)
	return sizes
}

// levelTwins gives one height to the plots that share both axes, so that they have one scale. What is left over goes to
// another row, or else stays empty.
func levelTwins(rows [][]*figure.Panel, sizes []int) {
	last := rows[len(rows)-1][0]
	twin := func(i int) bool {
		return len(rows[i]) == 1 && last.Table == nil && rows[i][0].X == last.X && rows[i][0].Y == last.Y
	}
	total, count, other := 0, 0, -1
	for i := range rows {
		if twin(i) {
			total, count = total+sizes[i], count+1
		} else {
			other = i
		}
	}
	if count < 2 {
		return
	}
	for i := range rows {
		if twin(i) {
			sizes[i] = total / count
		}
	}
	if other >= 0 {
		sizes[other] += total % count
	}
}

// place divides an area among the rows. Neighbouring boxes share a border.
func place(rows [][]*figure.Panel, area image.Rectangle) (placed []Placed) {
	top, sizes := area.Min.Y, heights(rows, area.Dy())
	unused := area.Dy() - 1
	for _, height := range sizes {
		unused -= height
	}
	for i, height := range sizes {
		headroom := 0
		if i < unused {
			headroom, height = 1, height+1
		}
		weights, spare := 0.0, area.Dx()-1
		for _, p := range rows[i] {
			weights, spare = weights+cmp.Or(p.Width, 1), spare-p.Columns
		}
		left := area.Min.X
		for k, p := range rows[i] {
			right := left + p.Columns + int(float64(spare)*cmp.Or(p.Width, 1)/weights)
			if k+1 == len(rows[i]) {
				right = area.Max.X - 1
			}
			one := Placed{Panel: p, Box: image.Rect(left, top, right+1, top+height+1), headroom: headroom}
			if i+1 == len(rows) {
				one.axisRow = top + height
			} else if !figure.SharesAxis(rows, i) {
				one.axisRow = top + height - 1
			}
			placed = append(placed, one)
			left = right
		}
		top += height
	}
	return placed
}
