package outputs

import (
	"strings"
	"testing"

	"ns2go/compat/conformance/scenario"
)

func TestEveryKindOfDifferenceIsSeen(t *testing.T) {
	folder := func(files scenario.Files) (dir, digest string) {
		dir = t.TempDir()
		if err := files.Write(dir); err != nil {
			t.Fatal(err)
		}
		digest, err := Digest(dir)
		if err != nil {
			t.Fatal(err)
		}
		return dir, digest
	}
	want, wantDigest := folder(scenario.Files{"out.tr": []byte("a\nb\n"), "main.tcl": nil})
	for _, c := range []struct{ name, content, fault string }{
		{"out.tr", "a\nb\n", ""},
		{"out.tr", "a\nc\n", "out.tr:2 differs"},
		{"out.tr", "a\nb", "out.tr:2 differs"},
		{"out.tr", "a\nb\nc\n", "out.tr:3 differs"},
		{"other.tr", "a\nb\n", "wrote [other.tr]"},
	} {
		got, digest := folder(scenario.Files{c.name: []byte(c.content)})
		err := Compare(want, got)
		if same := c.fault == ""; same != (err == nil) || same != (digest == wantDigest) ||
			err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s holding %q: error %v, digest %s; want fault %q", c.name, c.content, err, digest, c.fault)
		}
	}
}

func TestOnlyMemoryAddressesAreExcused(t *testing.T) {
	const line = "SDFU  36.70300 _89_ dumping maximally nested error 226  -486490796 -> -486490846\n"
	for _, c := range []struct {
		old, new string
		same     bool
	}{{"-486490796 -> -486490846", "89 -> 129", true}, {"226", "227", false}, {"_89_", "_88_", false}, {"\n", "", false}} {
		other := strings.Replace(line, c.old, c.new, 1)
		if got := sameButForAddresses([]byte(line), []byte(other)); got != c.same {
			t.Errorf("%q: same is %v", other, got)
		}
	}
}
