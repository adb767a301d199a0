package compat_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ns2go/compat"
)

// network is a small wireless script up to the point where a test adds its own
// lines. Those start at line firstOwnLine.
const network = `set ns [new Simulator]
set trace [open out.tr w]
$ns trace-all $trace
set topo [new Topography]
$topo load_flatgrid 500 500
set val(nn) 3
set god [create-god $val(nn)]
$ns node-config -adhocRouting AODV -llType LL -macType Mac/802_11 -ifqType Queue/DropTail/PriQueue \
    -ifqLen 50 -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $topo -agentTrace ON -routerTrace ON
for {set i 0} {$i < $val(nn)} {incr i} {
    set node($i) [$ns node]; $node($i) set X_ [expr {10 + 200 * $i}]; $node($i) set Y_ 10
}
set udp [$ns create-connection UDP $node(0) Null $node(2) 0]
set cbr [new Application/Traffic/CBR]
$cbr set packetSize_ 500; $cbr set interval_ 0.25; $cbr attach-agent $udp
$ns at 1 "$cbr start"
`

const firstOwnLine = 18

// scenario returns a whole script with extra lines before it runs.
func scenario(extra string) string { return network + extra + "\n$ns at 5 {$ns halt}\n$ns run\n" }

// A trial is a finished run of main.tcl in a folder of its own.
type trial struct {
	compat.Result
	err    error
	dir    string
	stdout string
	said   []compat.Diagnostic
}

func writeScript(t testing.TB, script string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.tcl"), []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func try(t *testing.T, script string, o compat.Options) *trial {
	t.Helper()
	r := &trial{dir: writeScript(t, script)}
	var stdout bytes.Buffer
	o.Dir, o.Stdout = r.dir, &stdout
	o.Report = func(d compat.Diagnostic) { r.said = append(r.said, d) }
	r.Result, r.err = compat.Run(t.Context(), "main.tcl", o)
	r.stdout = stdout.String()
	return r
}

func mustRun(t *testing.T, script string, o compat.Options) *trial {
	t.Helper()
	r := try(t, script, o)
	if r.err != nil {
		t.Fatal(r.err)
	}
	return r
}

func (r *trial) trace(t *testing.T) string {
	t.Helper()
	return readFile(t, filepath.Join(r.dir, "out.tr"))
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}

func wantOnlyScript(t *testing.T, dir string) {
	t.Helper()
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the script's folder holds %v", entries)
	}
}
