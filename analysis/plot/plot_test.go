package plot

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{Zero: true}, 0.21, 0.58, "0 0.1 0.2 0.3 0.4 0.5 0.6"},
		{Axis{}, 12000, 81000, "10k 20k 30k 40k 50k 60k 70k 80k 90k"},
		{Axis{}, -3, 9, "-4 -2 0 2 4 6 8 10"},
		{Axis{Log: true}, 0.004, 30, "0.001 0.01 0.1 1 10 100"},
		{Axis{Log: true}, -1, 0, "1 10"},
	} {
		s := newScale(test.axis)
		s.include(test.low)
		s.include(test.high)
		s.settle(true)
		var labels []string
		for _, tick := range s.ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(slices.DeleteFunc(labels, func(l string) bool { return l == "" }), " "); got != test.want {
			t.Errorf("%v to %v: got %q, want %q", test.low, test.high, got, test.want)
		}
	}
}

func TestAnyChartIsWellFormedSVG(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(-1e12, 1e12), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1)}))
	rapid.Check(t, func(t *rapid.T) {
		chart := Chart{Title: "<&\"" + rapid.String().Draw(t, "title"), Y: Axis{Log: rapid.Bool().Draw(t, "log")}}
		for range rapid.IntRange(0, 3).Draw(t, "series") {
			s := Series{Name: "</svg>", Style: Style(rapid.IntRange(0, 3).Draw(t, "style"))}
			for range rapid.IntRange(0, 4).Draw(t, "points") {
				s.Points = append(s.Points, Point{number.Draw(t, "x"), number.Draw(t, "y"), number.Draw(t, "err")})
			}
			chart.Series = append(chart.Series, s)
		}
		var svg bytes.Buffer
		if err := chart.WriteSVG(&svg); err != nil {
			t.Fatal(err)
		}
		var parsed struct {
			Label    string `xml:"aria-label,attr"`
			Polygons []struct {
				Points string `xml:"points,attr"`
			} `xml:",any"`
		}
		if err := xml.Unmarshal(svg.Bytes(), &parsed); err != nil || !strings.HasPrefix(parsed.Label, "<&\"") {
			t.Fatalf("%v in %s", err, &svg)
		}
		for _, shape := range parsed.Polygons {
			if strings.ContainsAny(shape.Points, "NI") {
				t.Fatalf("a shape has the points %s", shape.Points)
			}
		}
	})
}

func TestPNGHasTheBarWhereTheScaleSays(t *testing.T) {
	chart := Chart{Title: "Bars", X: Axis{Categories: []string{"a", "b"}}, Series: []Series{{Style: Bars, Points: []Point{{X: 0, Y: 1}, {X: 1, Y: 4}}}}}
	var file bytes.Buffer
	if err := chart.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	image, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	l := chart.layOut()
	for x, want := range []color.RGBA{{255, 255, 255, 255}, {0, 0x72, 0xb2, 255}} {
		at, _ := l.place(Point{X: float64(x), Y: 2.5})
		if got := color.RGBAModel.Convert(image.At(int(at.x*zoom), int(at.y*zoom))); got != want {
			t.Errorf("above %d: got %v, want %v", x, got, want)
		}
	}
}
