package report

import (
	"strings"
	"testing"

	"ns2go/analysis"
)

func TestEachKindOfTraceGetsItsCharts(t *testing.T) {
	for names, want := range map[string]string{
		"dsdv-energy": "Throughput; Loss; Delay; Routing traffic; Delay distribution; Drop reasons; Throughput by flow; " +
			"Data delivered by flow; Node movement; Data packets forwarded; Energy consumed",
		"wired": "Throughput; Loss; Delay; Delay distribution; Drop reasons; Throughput by flow; Data delivered by flow; " +
			"Queue length (top 8 of 14); Link use (top 8 of 14); Data packets forwarded",
		"dsr aodv-tcp": "Throughput; Loss; Delay; Routing traffic; Delay distribution; Drop reasons; " +
			"Throughput by flow: dsr; Data delivered by flow: dsr; Throughput by flow: aodv-tcp; Data delivered by flow: aodv-tcp; " +
			"Node movement: dsr; Node movement: aodv-tcp; Data packets forwarded",
		"": "",
	} {
		results := []*analysis.Result{}
		for name := range strings.FieldsSeq(names) {
			r, err := analysis.File("../../testdata/analysis/"+name+".tr.zst", analysis.Options{Tracks: true})
			if err != nil {
				t.Fatal(err)
			}
			r.Name = name
			results = append(results, r)
		}
		if names == "" {
			results = append(results, analysis.New(analysis.Options{}).Result())
		}
		var titles []string
		for _, section := range Sections(results...) {
			for _, chart := range section.Charts {
				titles = append(titles, chart.Title)
			}
		}
		if got := strings.Join(titles, "; "); got != want {
			t.Errorf("%q: got %s\nwant %s", names, got, want)
		}
	}
}
