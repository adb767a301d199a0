package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

// WriteSVG writes the chart as one svg element, which is both a complete file
// and fit to place in an HTML page.
func (c *Chart) WriteSVG(w io.Writer) error {
	l := c.layOut()
	var svg svgCanvas
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" `+
		`role="img" aria-label="%s" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">`+"\n",
		width, l.height, escape(c.Title))
	svg.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	l.draw(&svg)
	svg.WriteString("</svg>\n")
	_, err := svg.WriteTo(w)
	return err
}

type svgCanvas struct{ bytes.Buffer }

func escape(s string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(s)) // a Builder never fails
	return out.String()
}

func (s *svgCanvas) points(points []xy) {
	s.WriteString(` points="`)
	for _, p := range points {
		fmt.Fprintf(s, "%.1f,%.1f ", p.x, p.y)
	}
	s.WriteString(`"`)
}

func (s *svgCanvas) line(p pen, points ...xy) {
	fmt.Fprintf(s, `<polyline fill="none" stroke="%s" stroke-width="%g"`, p.colour, p.width)
	if p.dashed {
		s.WriteString(` stroke-dasharray="6 4"`)
	}
	s.points(points)
	s.WriteString("/>\n")
}

func (s *svgCanvas) polygon(colour, hint string, corners ...xy) {
	fmt.Fprintf(s, `<polygon fill="%s"`, colour)
	s.points(corners)
	if hint == "" {
		s.WriteString("/>\n")
		return
	}
	fmt.Fprintf(s, "><title>%s</title></polygon>\n", escape(hint))
}

func (s *svgCanvas) text(at xy, text string, style lettering) {
	if text == "" {
		return
	}
	fmt.Fprintf(s, `<text x="%.1f" y="%.1f" font-size="%g" fill="%s" text-anchor="%s"`,
		at.x, at.y, style.size, style.colour, [...]string{"start", "middle", "end"}[style.anchor])
	if style.bold {
		s.WriteString(` font-weight="bold"`)
	}
	if style.vertical {
		fmt.Fprintf(s, ` transform="rotate(-90 %.1f %.1f)"`, at.x, at.y)
	}
	fmt.Fprintf(s, ">%s</text>\n", escape(text))
}
