package scenario

import (
	"bytes"
	"maps"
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
