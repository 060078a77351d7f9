package chart

import (
	"fmt"
	"image"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// table draws the rows around the picked one, and the columns that fit.
func (p *painter) table() {
	rows, room := p.Table.Rows, max(p.Area.Dy()-1, 1)
	shown, first := p.Table.Around(room)
	widths, gap := p.columnWidths(shown)
	for i, row := range shown[:min(len(shown), p.Area.Dy())] {
		x, y := p.Area.Min.X+1, p.Area.Min.Y+i
		if row.Picked {
			p.Put(x-1, y, '▸', screen.Style{Ink: figure.Accent, Strong: true})
		}
		for k, width := range widths {
			if width == 0 {
				continue
			}
			start := x
			if !p.Table.Columns[k].Left {
				start += width - p.Look.Width(row.Cells[k])
			}
			p.Write(start, y, p.Area.Max.X, row.Cells[k], screen.Style{Ink: row.Ink, Strong: row.Picked})
			x += width + gap
		}
		*p.spots = append(*p.spots, Spot{Area: image.Rect(p.Area.Min.X, y, p.Area.Max.X, y+1), Mode: row.Mode})
	}
	if len(rows) > room {
		note := fmt.Sprintf(" %d-%d of %d ", first+1, first+room, len(rows))
		p.Write(p.Area.Max.X-len(note)-1, p.Placed.Box.Min.Y, p.Area.Max.X, note, screen.In(figure.Dim))
	}
}

// columnWidths returns 0 for the columns that are left out.
func (p *painter) columnWidths(rows []figure.TableRow) (widths []int, gap int) {
	widths = make([]int, len(p.Table.Columns))
	total, count := 0, len(widths)
	for k := range widths {
		for _, row := range rows {
			widths[k] = max(widths[k], p.Look.Width(row.Cells[k]))
		}
		total += widths[k]
	}
	for total+count > p.Area.Dx() && count > 1 {
		spare := 0
		for k, column := range p.Table.Columns {
			if widths[k] > 0 && column.Spare >= p.Table.Columns[spare].Spare {
				spare = k
			}
		}
		total, count, widths[spare] = total-widths[spare], count-1, 0
	}
	return widths, min(max((p.Area.Dx()-1-total)/max(count-1, 1), 1), 3)
}
