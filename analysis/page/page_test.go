package page

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ns2go/analysis/plot"
	"ns2go/analysis/table"
)

func TestTextStaysText(t *testing.T) {
	const text = `"><script>x</script>`
	cells := table.New(text).Texts(text)
	cells.Add(table.Text(text))
	p := Page{Title: text, Subtitle: text, Sections: []Section{{
		Title: text, Text: text, Warnings: []string{text}, Figures: []Figure{{text, text}}, Tables: []*table.Table{cells},
		Charts: []*plot.Chart{{Title: text, X: plot.Axis{Label: text, Categories: []string{text}}, Series: []plot.Series{{Name: text}}}},
	}}}
	var html strings.Builder
	if err := p.WriteHTML(&html); err != nil {
		t.Fatal(err)
	}
	if got := html.String(); strings.Contains(got, "<script") || strings.Count(got, "&lt;script&gt;") != 17 {
		t.Errorf("the text is not escaped in each of its 17 places:\n%s", got)
	}
}

func TestPlotFilesGetDistinctSafeNames(t *testing.T) {
	folder := t.TempDir()
	p := Page{Sections: []Section{{Charts: []*plot.Chart{{Title: "Delay (s)"}, {Title: "../delay/s"}, {}}}}}
	if err := p.SavePlots(folder, "svg"); err != nil {
		t.Fatal(err)
	}
	got, _ := filepath.Glob(filepath.Join(folder, "*"))
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if want := []string{"delay-s-2.svg", "delay-s.svg", "plot.svg"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
