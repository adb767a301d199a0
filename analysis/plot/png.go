package plot

import (
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

// zoom makes a chart 1920 pixels wide: 300 dots an inch across a page.
const zoom = 3

// WritePNG writes the chart as an image 1920 pixels wide.
func (c *Chart) WritePNG(w io.Writer) error {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	bold, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return err
	}
	l := c.layOut()
	image := pngCanvas{Context: gg.NewContext(width*zoom, int(l.height)*zoom), regular: regular, bold: bold}
	image.SetHexColor("#fff")
	image.Clear()
	l.draw(&image)
	if image.err != nil {
		return image.err
	}
	return image.EncodePNG(w)
}

type pngCanvas struct {
	*gg.Context
	regular, bold *opentype.Font
	err           error
}

func (c *pngCanvas) trace(colour string, points []xy) {
	c.SetHexColor(colour)
	for _, p := range points {
		c.LineTo(p.x*zoom, p.y*zoom)
	}
}

func (c *pngCanvas) line(p pen, points ...xy) {
	c.trace(p.colour, points)
	c.SetLineWidth(p.width * zoom)
	c.SetDash()
	if p.dashed {
		c.SetDash(5*zoom, 5*zoom)
	}
	c.Stroke()
}

func (c *pngCanvas) polygon(colour, _ string, corners ...xy) {
	c.trace(colour, corners)
	c.Fill()
}

func (c *pngCanvas) text(at xy, s string, style lettering) {
	font := c.regular
	if style.bold {
		font = c.bold
	}
	face, err := opentype.NewFace(font, &opentype.FaceOptions{Size: style.size * zoom, DPI: 72})
	if err != nil {
		c.err = err
		return
	}
	c.Push()
	defer c.Pop()
	c.SetFontFace(face)
	c.SetHexColor(style.colour)
	if style.vertical {
		c.RotateAbout(-math.Pi/2, at.x*zoom, at.y*zoom)
	}
	c.DrawStringAnchored(s, at.x*zoom, at.y*zoom, float64(style.anchor)/2, 0)
}
