package study

import (
	"bytes"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"ns2go/analysis/plot"
	"ns2go/analysis/stats"
	"ns2go/analysis/table"
	"ns2go/trace/tracefile"
)

const frozen = "../../../testdata/study/v1"

func TestFrozenStudyOpensAndGivesItsMeans(t *testing.T) {
	s, err := Open(frozen)
	if err != nil {
		t.Fatal(err)
	}
	var got bytes.Buffer
	if err := s.Overview().WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	const want = `rp,pause,runs,delivery_ratio,throughput_bps,delay_mean_s,routing_load
AODV,0,2,0.9869 ± 0.0022,157703 ± 33104,0.08 ± 0.83,0.4 ± 1.5
AODV,5,2,0.988 ± 0.050,158317 ± 16579,0.1 ± 1.3,0.355 ± 0.052
DSR,0,2,0.92 ± 0.88,149371 ± 91632,0.013 ± 0.021,0.27 ± 0.29
DSR,5,2,0.95 ± 0.59,152190 ± 67169,0.013 ± 0.026,0.190 ± 0.023
`
	if got.String() != want {
		t.Errorf("got\n%s", &got)
	}
	sections := s.sections()
	chart := sections[1].Charts[0]
	if chart.X.Label != "pause" || len(chart.Series) != 2 || chart.Series[1].Name != "DSR" || len(chart.Series[1].Points) != 2 {
		t.Errorf("the first chart is %+v", chart)
	}
}

// A finished run is found by its folder's name, so the name must not change between releases of
// the format, and neither must its seed.
func TestFrozenRunIsFoundAgain(t *testing.T) {
	stored, err := Open(frozen)
	if err != nil {
		t.Fatal(err)
	}
	s := &sweep{Plan: Plan{Parameters: stored.Parameters, Seed: 1, Release: "dev"},
		folder: frozen, start: "/tmp/example", script: "/tmp/example/manet.tcl"}
	want := stored.Runs[0]
	r := s.newRun(want.Values, want.Replication)
	if err := r.readSummary(); err != nil || r.Seed != want.Seed || !sameMetrics(r.Outcome, want) {
		t.Errorf("%v: got %+v, want %+v", err, r.Outcome, want)
	}
	slices.Reverse(s.Parameters)
	if again := s.newRun([]string{want.Values[1], want.Values[0]}, want.Replication); again.Folder != r.Folder {
		t.Error("the order of the options changes a run's folder")
	}
}

func TestDamagedAndNewerStudiesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"format": "ns2go study", "version": 2, "runs": 7}`:                   "format version 2",
		`{"format": "ns2go stu`:                                                "damaged",
		`{"title": "mine"}`:                                                    "not an ns2go study",
		`{"format": "ns2go study", "version": 1, "runs": [{"values": ["a"]}]}`: "1 values for 0 parameters",
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, manifestFile), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(folder); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAnyValueCanBeWrittenAndStored(t *testing.T) {
	escape := strings.NewReplacer(`\`, `\\`, ",", `\,`)
	text := rapid.StringOfN(rapid.RuneFrom([]rune(`ab,\=/. %$é`)), 0, 8, -1)
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(text, 1, 5, rapid.ID).Draw(t, "values")
		var written []string
		for _, value := range values {
			written = append(written, escape.Replace(value))
			name := escapePartition(value)
			if back, _ := url.PathUnescape(name); back != value || strings.ContainsAny(name, `/\=`) {
				t.Fatalf("%q has the partition %q", value, name)
			}
		}
		if p, err := ParseParameter("x="+strings.Join(written, ","), false); err != nil || !slices.Equal(p.Values, values) {
			t.Fatalf("read %q, %v", p.Values, err)
		}
	})
	long := strings.Repeat("é", 300)
	if a, b := escapePartition(long+"a"), escapePartition(long+"b"); a == b || len(a) > 200 {
		t.Errorf("long values have the partitions %s and %s", a, b)
	}
}

func TestColumnsArePlainAndDistinct(t *testing.T) {
	var parameters []Parameter
	for _, name := range []string{"val(nn)", "opt(NN)", "val(size)", "seed", "sent", "::a b", "()"} {
		parameters = append(parameters, Parameter{Name: name})
	}
	if err := nameColumns(parameters); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"nn", "opt_NN", "val_size", "param_seed", "param_sent", "a_b", "param_"} {
		if got := parameters[i].Column; got != want {
			t.Errorf("%s has the column %s, want %s", parameters[i].Name, got, want)
		}
	}
	for values, want := range map[string]table.Kind{
		"0,-5,10": table.KindInt, "0.5,1,1e-3": table.KindFloat,
		"1,1.0": table.KindText, "010,9": table.KindText, "2Mb,1": table.KindText, "inf": table.KindText,
	} {
		if got := (&Parameter{Values: strings.Split(values, ",")}).kind(); got != want {
			t.Errorf("%s have kind %d, want %d", values, got, want)
		}
	}
}

func TestNoParameterHidesATraceColumn(t *testing.T) {
	path := filepath.Join(t.TempDir(), traceFile)
	writer, err := tracefile.Create(path, tracefile.Metadata{})
	if err != nil || writer.Close() != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	for _, field := range file.Schema().Fields() {
		if !isTraceColumn(field.Name()) {
			t.Errorf("a parameter could be named %s", field.Name())
		}
	}
}

func TestSeedsAreValidAndUnrelated(t *testing.T) {
	seen := map[int64]bool{}
	for base := range uint64(10) {
		for replication := 1; replication <= 100; replication++ {
			seed := (&Plan{Seed: base}).seedOf(replication)
			if seed < 1 || seed >= math.MaxInt32 || seen[seed] {
				t.Fatalf("seed %d, replication %d: %d", base, replication, seed)
			}
			seen[seed] = true
		}
	}
}

func TestChartsFollowTheGrid(t *testing.T) {
	studyOf := func(specs ...string) *Study {
		s := &Study{}
		for _, spec := range specs {
			p, _ := ParseParameter(spec, true)
			p.Column = p.Name
			s.Parameters = append(s.Parameters, p)
		}
		for _, values := range grid(s.Parameters) {
			for _, ratio := range []stats.Number{0.4, 0.6} {
				s.Runs = append(s.Runs, Outcome{Values: values, Metrics: map[string]stats.Number{"delivery_ratio": ratio}})
			}
		}
		return s
	}
	s := studyOf("rp=AODV,DSR", "nodes=30,10,20", "load=1,2", "fixed=1")
	panels := s.panels(s.byPoint())
	if len(panels) != 2 || panels[1].Title != "Against nodes, load = 2" || len(panels[1].Charts) != 1 {
		t.Fatalf("panels: %+v", panels)
	}
	first := panels[1].Charts[0].Series[1].Points[0]
	if first.X != 10 || first.Y != 0.5 || math.Abs(first.Err-1.27062) > 1e-5 {
		t.Errorf("the first point is %+v", first)
	}
	s = studyOf("rp=AODV,DSR")
	if chart := s.panels(s.byPoint())[0].Charts[0]; chart.Series[0].Style != plot.Bars || len(chart.X.Categories) != 2 {
		t.Errorf("text values give %+v", chart)
	}
}
