package scenario

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestSpecFixesFiles(t *testing.T) {
	for _, family := range Families() {
		specs := Members(family, 1, 2)
		first, again, other := generate(t, specs[0]), generate(t, specs[0]), generate(t, specs[1])
		if !maps.EqualFunc(first, again, bytes.Equal) {
			t.Errorf("%s differs from itself", specs[0])
		}
		if maps.EqualFunc(first, other, bytes.Equal) {
			t.Errorf("%v are the same", specs)
		}
	}
}

func TestEachRoundTriesEveryValue(t *testing.T) {
	for round := range uint64(4) {
		var seen []int
		for i := range uint64(5) {
			var value int
			deal{7, 5*round + i}.sample([]axis{span(&value, 3, 7)})
			seen = append(seen, value)
		}
		if slices.Sort(seen); !slices.Equal(seen, []int{3, 4, 5, 6, 7}) {
			t.Errorf("round %d dealt %v", round, seen)
		}
	}
}

func TestShapes(t *testing.T) {
	for name, c := range map[string]struct {
		joined shape
		links  int // among 8 nodes
	}{
		"chain": {chain, 7}, "ring": {ring, 8}, "star": {star, 7}, "wheel": {wheel, 14},
		"tree": {tree, 7}, "ladder": {ladder, 10}, "parking lot": {parkingLot, 7},
	} {
		links := 0
		for b := 1; b < 8; b++ {
			before := links
			for a := range b {
				if c.joined(a, b, 8) {
					links++
				}
			}
			if links == before {
				t.Errorf("%s: place %d is joined to none before it", name, b)
			}
		}
		if links != c.links {
			t.Errorf("%s has %d links, want %d", name, links, c.links)
		}
	}
}

func TestDelAckShare(t *testing.T) {
	for spec, want := range map[string]int{"dumbbell": 33, "dumbbell,delack=0": 0, "dumbbell,delack=0.5": 50, "dumbbell,delack=1": 100} {
		if got := bytes.Count(generate(t, spec)[Main], []byte("/DelAck")); got != want {
			t.Errorf("%s has %d such sinks, want %d", spec, got, want)
		}
	}
}

func TestChanges(t *testing.T) {
	main := string(generate(t, "table1-aodv,nodes=7,routing=DSR,mactrace=true")[Main])
	for _, want := range []string{"create-god 7", "-adhocRouting DSR", "-macTrace ON"} {
		if !strings.Contains(main, want) {
			t.Errorf("script lacks %q", want)
		}
	}
	for _, spec := range []string{"table2", "routing:x", "ospf:1", "wlan,nodez=3", "wlan,nodes=many", "wired:1,nodes=3"} {
		if _, err := Generate(spec); err == nil {
			t.Errorf("%s was accepted", spec)
		}
	}
}

func generate(t *testing.T, spec string) Files {
	t.Helper()
	files, err := Generate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return files
}
