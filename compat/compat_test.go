package compat_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"ns2go/compat"
	"ns2go/trace"
)

func ExampleRun() {
	script := `set ns [new Simulator]
$ns at 1.5 {puts "[lindex $argv 0] at [$ns now]"; exit 3}
$ns run`
	result, err := compat.Run(context.Background(), "-", compat.Options{
		Args: []string{"hello"}, Stdin: strings.NewReader(script), Stdout: os.Stdout,
	})
	fmt.Println(result.ExitCode, result.Time, err)
	// Output:
	// hello at 1.5
	// 3 1.5 <nil>
}

func TestSeed(t *testing.T) {
	const draws = "puts [list [expr {rand()}] [ns-random] [[new RNG] next-random]]"
	output := func(script string, seed int64) string { return mustRun(t, script, compat.Options{Seed: seed}).stdout }
	if got, want := output("puts [ns-random]", 7), output("$defaultRNG seed 7; puts [ns-random]", 0); got != want {
		t.Errorf("Seed 7 drew %q, but the script's own seed 7 draws %q", got, want)
	}
	if first := output(draws, 7); first != output(draws, 7) || first == output(draws, 8) {
		t.Error("the seed does not decide the draws")
	}
	if own := "expr {srand(5)}; ns-random 5; " + draws; output(own, 7) != output(own, 0) {
		t.Error("Seed overrides the script's own seeds")
	}
	for _, script := range []string{draws, "ns-random 0; puts [ns-random]"} {
		first := mustRun(t, script, compat.Options{})
		wantWords(t, fmt.Sprint(first.said), "note: ", fmt.Sprintf("--seed %d ", first.RepeatSeed))
		if again := mustRun(t, script, compat.Options{Seed: first.RepeatSeed}); again.stdout != first.stdout || len(again.said) > 0 {
			t.Errorf("the repeat printed %q and said %v; the first run printed %q", again.stdout, again.said, first.stdout)
		}
	}
	wantWords(t, fmt.Sprint(try(t, draws, compat.Options{Seed: -1}).err), "seed -1")
}

func TestSetPinsVariables(t *testing.T) {
	r := mustRun(t, scenario("puts [Node set nn_]"), compat.Options{Set: map[string]string{"val(nn)": "5"}})
	if r.stdout != "5\n" {
		t.Errorf("made %q nodes, want 5", r.stdout)
	}
	wantWords(t, fmt.Sprint(try(t, scenario(""), compat.Options{Set: map[string]string{"val(n)": "5"}}).err), "val(n)")
}

func TestSinksGetWhatTheFileGets(t *testing.T) {
	var text strings.Builder
	sink := trace.NewTextWriter(&text)
	r := mustRun(t, scenario("$ns at 2 {puts $trace note}; $ns at 3 {close $trace}"), compat.Options{Sinks: []trace.Sink{sink}})
	if err := sink.Flush(); err != nil || text.String() != r.trace(t) {
		t.Errorf("the sink got %d bytes and the file %d (%v)", text.Len(), len(r.trace(t)), err)
	}
	wantWords(t, text.String(), "\nnote\ns 2.0")
}

const rereads = `set f [open made.tcl w]; puts $f {puts made}; close $f; source made.tcl`

func TestDiscardWritesNothing(t *testing.T) {
	r := mustRun(t, scenario(rereads+"; file mkdir results; exec touch other"), compat.Options{Discard: true})
	wantOnlyScript(t, r.dir)
	if r.stdout != "made\n" {
		t.Errorf("printed %q: the script could not read back its own file", r.stdout)
	}
}

func TestOutputDirTakesEveryFile(t *testing.T) {
	out, read := t.TempDir(), []string{}
	r := mustRun(t, scenario(rereads+"; close [open ../outside w]; close [open main.tcl]"), compat.Options{
		OutputDir: out, OnRead: func(path string) { read = append(read, filepath.Base(path)) },
	})
	wantOnlyScript(t, r.dir)
	if entries, _ := os.ReadDir(out); len(entries) != 3 || fmt.Sprint(read) != "[main.tcl]" {
		t.Errorf("wrote %v and read %v", entries, read)
	}
}

func TestConcurrentRunsAgree(t *testing.T) {
	dir, traces := writeScript(t, scenario("$cbr set random_ 1")), make([]string, 4)
	var runs sync.WaitGroup
	for i := range traces {
		traces[i] = filepath.Join(t.TempDir(), "out.tr")
		runs.Go(func() {
			if _, err := compat.Run(t.Context(), "main.tcl", compat.Options{Dir: dir, OutputDir: filepath.Dir(traces[i])}); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	for _, path := range traces[1:] {
		if readFile(t, path) != readFile(t, traces[0]) {
			t.Error("runs of one script differ")
		}
	}
}

func TestCancellingLeavesWholeLines(t *testing.T) {
	dir := writeScript(t, network+"$ns run")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := compat.Run(ctx, "main.tcl", compat.Options{Dir: dir, Progress: func(float64, float64) { cancel() }})
	text := readFile(t, filepath.Join(dir, "out.tr"))
	if !errors.Is(err, context.Canceled) || result.Time < 1 || !strings.HasSuffix(text, "\n") {
		t.Errorf("ended at %g s with %v and %d bytes", result.Time, err, len(text))
	}
}

func TestDriveInPiecesGivesTheSameTrace(t *testing.T) {
	script := scenario(`proc finish {} {exit 0}
$ns at 2 {$node(1) setdest 200 30 5}; $ns at 2 "$god set-dist 0 2 2"; $ns at 3 "$node(1) label x"
$ns at 3 {puts [$ns now]}; $ns at 4 "$node(1) reset"; $ns at 4.5 finish`)
	kinds := map[compat.CallbackKind]int{}
	driven := mustRun(t, script, compat.Options{Drive: func(s *compat.Session) error {
		for c := range s.Callbacks() {
			kinds[c.Kind]++
		}
		for until := 0.25; ; until += 0.25 {
			if over, err := s.Advance(until); over || s.Simulation().Now() >= until {
				return err
			}
		}
	}})
	if driven.Time != 4.5 || driven.trace(t) != mustRun(t, script, compat.Options{}).trace(t) {
		t.Errorf("the driven run, which ended at %g s, differs", driven.Time)
	}
	want := map[compat.CallbackKind]int{
		compat.Movement: 2, compat.Traffic: 1, compat.Cosmetic: 1, compat.Arbitrary: 1, compat.Reset: 1, compat.Ending: 2,
	}
	if !maps.Equal(kinds, want) {
		t.Errorf("callbacks by kind: %v, want %v", kinds, want)
	}
}

func TestReadPlanFollowsCallbacks(t *testing.T) {
	dir := writeScript(t, scenario("proc later {} {$::ns after 1 {$node(1) setdest 300 40 2; $cbr stop}}; $ns at 2 later"))
	plan, err := compat.ReadPlan(t.Context(), "main.tcl", compat.Options{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	wantOnlyScript(t, dir)
	if len(plan.Nodes) != 3 || len(plan.Moves) != 1 || len(plan.Flows) != 1 || len(plan.Arbitrary) != 1 || plan.End != 5 || plan.Endless {
		t.Fatalf("plan: %+v", plan)
	}
	node, flow := plan.Nodes[2], plan.Flows[0]
	if reach, _ := node.Reach(); node.Start.X != 410 || node.Routing != "AODV" || math.Round(reach) != 250 {
		t.Errorf("node: %+v, reach %g", node, reach)
	}
	if want := (compat.Move{Time: 3, Node: 1, X: 300, Y: 40, Speed: 2}); plan.Moves[0] != want {
		t.Errorf("move: %+v, want %+v", plan.Moves[0], want)
	}
	if flow.Start != 1 || flow.Stop != 3 || flow.Dst.Node != 2 || flow.Rate != 16000 {
		t.Errorf("flow: %+v", flow)
	}
}

func BenchmarkTrivialScript(b *testing.B) {
	for b.Loop() {
		if _, err := compat.Run(b.Context(), "-", compat.Options{Stdin: strings.NewReader("new Simulator")}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkMovementFile loads and carries out 200,000 moves.
func BenchmarkMovementFile(b *testing.B) {
	const moves = 200_000
	var lines strings.Builder
	for i := range moves {
		fmt.Fprintf(&lines, "$ns at %.12f \"$node(%d) setdest %.12f %.12f 1.500000000000\"\n", 4.0*float64(i)/moves, i%3, 1+float64(i%997)/3, 1+float64(i%991)/3)
	}
	dir := writeScript(b, scenario(lines.String()))
	b.SetBytes(int64(lines.Len()))
	for b.Loop() {
		if _, err := compat.Run(b.Context(), "main.tcl", compat.Options{Dir: dir, Discard: true}); err != nil {
			b.Fatal(err)
		}
	}
}
