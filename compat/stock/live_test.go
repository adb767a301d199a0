//go:build live

package stock

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ns2go/compat/conformance/scenario"
)

func enter(t *testing.T, spec string) *Script {
	t.Chdir(t.TempDir())
	if err := scenario.Write(spec, "."); err != nil {
		t.Fatal(err)
	}
	return &Script{Program: "ns", Path: scenario.Main, RandSeed: 1}
}

func traceOf(t *testing.T, s *Script, span Span) []byte {
	t.Helper()
	report, err := s.Run(t.Context(), t.TempDir(), span)
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(report.Trace)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

const small = "table1-dsdv,nodes=12,width=200,height=200,seconds=40,flows=3,jitter=false"

func TestLiveWholeSpanIsThePlainRun(t *testing.T) {
	for _, spec := range []string{small, "wired:3"} {
		got := traceOf(t, enter(t, spec), Span{Stop: math.Inf(1)})
		if _, err := os.Stat(scenario.Trace); err == nil {
			t.Errorf("%s: the script wrote to its own folder", spec)
		}
		if err := exec.Command("ns", scenario.Main).Run(); err != nil {
			t.Fatal(err)
		}
		if want, _ := os.ReadFile(scenario.Trace); !bytes.Equal(got, want) {
			t.Errorf("%s: the harness changes the trace", spec)
		}
	}
}

func TestLiveColdStartKeepsPhaseAndMovement(t *testing.T) {
	s := enter(t, small+",pause=30")
	whole, part := traceOf(t, s, Span{Stop: math.Inf(1)}), traceOf(t, s, Span{Routers: 15, Traffic: 20, Stop: 30})
	times := func(text []byte, pattern string, from, to float64) (found []string) {
		for _, m := range regexp.MustCompile(`(?m)^`+pattern).FindAllSubmatch(text, -1) {
			if at, _ := strconv.ParseFloat(string(m[1]), 64); at >= from && at < to {
				found = append(found, string(m[0]))
			}
		}
		return found
	}
	for _, pattern := range []string{`s (\S+) \S+ AGT`, `M (\S+) .*`} {
		if got, want := times(part, pattern, 20, 40), times(whole, pattern, 20, 30); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("lines like %s are\n%v, want\n%v", pattern, got, want)
		}
	}
	if early := append(times(part, `s (\S+) \S+ AGT`, 0, 20), times(part, `s (\S+) `, 0, 15)...); early != nil {
		t.Errorf("sent too early: %v", early)
	}
	if times(part, `s (\S+) \S+ RTR`, 15, 20) == nil {
		t.Error("routers were silent before the traffic")
	}
}

func TestLiveTCPStartsWithTheSpan(t *testing.T) {
	text := traceOf(t, enter(t, "dumbbell,flows=2,seconds=30"), Span{Routers: 20, Traffic: 20, Stop: 21})
	if !bytes.HasPrefix(text, []byte("+ 20 ")) {
		t.Errorf("the trace starts %.40q", text)
	}
}

func TestLiveSurvey(t *testing.T) {
	r, err := enter(t, small).Survey(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if r.End != 40.001 || r.Routing != "DSDV" || r.Energy || len(r.Agents) != 6 || !slices.Contains(r.Commands, Command{40.001, "finish"}) {
		t.Errorf("%+v", r)
	}
}

func TestLiveErrorNamesTheCause(t *testing.T) {
	s := enter(t, small+",routing=AODV,propagation=Foggy")
	if _, err := s.Survey(t.Context(), t.TempDir()); err == nil || !strings.Contains(err.Error(), "Propagation/Foggy") {
		t.Errorf("got %v", err)
	}
}
