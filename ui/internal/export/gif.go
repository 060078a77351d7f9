package export

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/color"
	"image/gif"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"qcmt/internal/parallel"
	"qcmt/internal/progress"
	"qcmt/ui/internal/figure"
)

// Animate returns a GIF that shows some figures in turn, for ever.
func (w Weight) Animate(ctx context.Context, figures []figure.Figure) ([]byte, error) {
	const centiseconds, batch = 7, 8
	movie := gif.GIF{Delay: slices.Repeat([]int{centiseconds}, len(figures)),
		Disposal: slices.Repeat([]byte{gif.DisposalNone}, len(figures))}
	palette := newQuantiser(w.picture(figures[0]), w.picture(figures[len(figures)/4]),
		w.picture(figures[len(figures)/2]))
	var before *image.Paletted
	for some := range slices.Chunk(figures, batch) {
		progress.Count(ctx, "frames", len(movie.Image), len(figures))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		pictures := make([]*image.RGBA, len(some))
		parallel.For(len(some), 1, func(i int) { pictures[i] = w.picture(some[i]) })
		for _, picture := range pictures {
			frame := palette.apply(picture)
			movie.Image, before = append(movie.Image, changes(before, frame)), frame
		}
	}
	var data bytes.Buffer
	err := gif.EncodeAll(&data, &movie)
	return data.Bytes(), err
}

func (w Weight) picture(f figure.Figure) *image.RGBA {
	const dpi = 86 // 960 pixels across
	canvas := vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(dpi))
	w.page(draw.NewCanvas(outlined{canvas}, pageWidth, pageHeight), f)
	return canvas.Image().(*image.RGBA)
}

// quantiser maps colours to a palette of the commonest ones. Its first is transparent.
type quantiser struct {
	palette color.Palette
	known   map[color.RGBA]uint8
}

func newQuantiser(pictures ...*image.RGBA) *quantiser {
	counts := map[color.RGBA]int{}
	for _, picture := range pictures {
		for pixel := range slices.Chunk(picture.Pix, 4) {
			counts[color.RGBA{pixel[0], pixel[1], pixel[2], 255}]++
		}
	}
	common := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	q := &quantiser{color.Palette{color.Transparent}, map[color.RGBA]uint8{}}
	for _, c := range common[:min(len(common), 255)] {
		q.palette = append(q.palette, c)
	}
	return q
}

func (q *quantiser) apply(picture *image.RGBA) *image.Paletted {
	frame := image.NewPaletted(picture.Rect, q.palette)
	var last color.RGBA
	var index uint8
	for i := range frame.Pix {
		if c := (color.RGBA{picture.Pix[4*i], picture.Pix[4*i+1], picture.Pix[4*i+2], 255}); c != last {
			if last, index = c, q.known[c]; index == 0 {
				index = uint8(1 + q.palette[1:].Index(c))
				q.known[c] = index
			}
		}
		frame.Pix[i] = index
	}
	return frame
}

// changes returns a frame that is transparent wherever it is as the one before, which makes the file far smaller.
func changes(before, frame *image.Paletted) *image.Paletted {
	changed := image.NewPaletted(frame.Rect, frame.Palette)
	for i, index := range frame.Pix {
		if before == nil || before.Pix[i] != index {
			changed.Pix[i] = index
		}
	}
	return changed
}
