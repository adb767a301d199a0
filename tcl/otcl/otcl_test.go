package otcl_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

type link struct {
	rate, delay, loss float64
	size              int
	up                bool
	built             string
}

func newSystem() *otcl.System {
	s := otcl.New(tcl.New(tcl.Options{}))
	s.Define("Link").Defaults("rate_", "1.5Mb", "size_", "10").
		Constructor(func(self *otcl.Object, args []*tcl.Value) error {
			l := &link{built: tcl.List(args...).String()}
			self.Payload = l
			return self.BindAll(otcl.Bindings{"rate_": otcl.Bandwidth(&l.rate), "delay_": otcl.Time(&l.delay),
				"loss_": otcl.Real(&l.loss), "size_": otcl.Int(&l.size), "up_": otcl.Bool(&l.up)})
		}).
		Method("grow", func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) {
			self.Payload.(*link).size++
			return self.Call("done", tcl.Str("grown"))
		}).
		Method("done", func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return tcl.Str("Go"), nil })
	s.Define("Link/Fast").Defaults("rate_", "1Gb").
		Method("done", func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
			v, err := self.Next(args...)
			return tcl.Str("fast " + v.String()), err
		})
	return s
}

func expect(t *testing.T, s *otcl.System, script, want string) {
	t.Helper()
	got, err := s.Interp().Eval(script)
	if err != nil {
		got = tcl.Str("error: " + err.Error())
	}
	if got.String() != want {
		t.Errorf("%s:\n got %s\nwant %s", script, got, want)
	}
}

// The expected values are those that ns-2.35 reads back from variables of each kind.
func TestUnits(t *testing.T) {
	s := newSystem()
	expect(t, s, "set l [new Link]", "_o1")
	for name, cases := range map[string]map[string]string{
		"rate_":  {"1Mb": "1000000", "1MB": "8000000", "1B": "1", "1kB": "8000", "1.5e3k": "1500000", "1E3": "1", "1g": "1000000000", "1 Mb": "1", " 1Mb": "0", "1Mbps": "1000000", "abc": "0"},
		"delay_": {"1ms": "0.001", "1us": "9.9999999999999995e-07", "1ns": "1.0000000000000001e-09", "1s": "1", "1Ms": "1", "1min": "0.001", ".1": "0.10000000000000001"},
		"loss_":  {"010": "10", "0x10": "16", "1e30": "1e+30", "1k": "1", "inf": "inf", "100000": "100000"},
		"size_":  {"010": "8", "0x10": "16", "1.9": "1", "1e3": "1", "3000000000": "-1294967296", "true": "0"},
		"up_":    {"true": "1", "T": "1", "1": "1", "yes": "0", "ON": "0", "-1": "0", "0.5": "0", "": "0"},
	} {
		for text, want := range cases {
			expect(t, s, fmt.Sprintf("$l set %s {%s}; $l set %[1]s", name, text), want)
		}
	}
}

func TestDefaultsComeFromTheNearestClassAtCreation(t *testing.T) {
	s := newSystem()
	expect(t, s, `set a [new Link/Fast]; Link set size_ 20; set b [new Link/Fast]
		list [$a set rate_] [$a set size_] [$b set size_] [[new Link] set rate_]`, "1000000000 10 20 1500000")
}

func TestScriptsSubclassGoClasses(t *testing.T) {
	s := newSystem()
	expect(t, s, `Class Mine -superclass Link/Fast
		Mine instproc init {n} {$self next a $n; $self instvar size_; incr size_ $n}
		Mine instproc done {why} {$self instvar size_; list $why $size_ [$self next] [$self cmd done]}
		set m [new Mine 5]; $m grow`, "grown 16 {fast Go} {fast Go}")
	l, err := otcl.Payload[*link](s, tcl.Str("_o1"), "a link")
	if err != nil || l.size != 16 || l.built != "a 5" {
		t.Errorf("payload %+v, %v", l, err)
	}
	if _, err := otcl.Payload[*link](s, tcl.Str("Mine"), "a link"); err == nil {
		t.Error("a class passed for a link")
	}
	expect(t, s, "Link instproc done args {list script}; $m grow", "grown 17 {fast script} {fast script}")
	expect(t, s, "$m set size_ 3 # a comment with no semicolon", "3")
}

func TestHandles(t *testing.T) {
	s := newSystem()
	s.SkipHandles(9)
	expect(t, s, "new Link", "_o10")
	if o := s.Class("Link").Instantiate(nil); o.Name() != "_o11" || s.LastHandle() != 11 {
		t.Errorf("got %s", o.Name())
	}
	expect(t, s, "delete _o10; info commands _o*", "_o11")
}

func TestUnknownNames(t *testing.T) {
	s := newSystem()
	expect(t, s, "new Link/fast", `error: invalid command name "Link/fast"; did you mean Link/Fast?`)
	expect(t, s, "[new Link] gorw 1", "error: error when calling class Link: gorw 1; did you mean grow?")
	var log []string
	s.Hooks = otcl.Hooks{
		UnknownClass: func(name string) error { return errors.New("no " + name) },
		UnknownMethod: func(_ *otcl.Object, name string, _ []*tcl.Value) (*tcl.Value, bool, error) {
			return tcl.Str("did " + name), true, nil
		},
		UnknownVariable: func(self *otcl.Object, name string, writing bool, _ *tcl.Value) error {
			log = append(log, fmt.Sprint(self.Class().Name(), ".", name, " ", writing))
			return nil
		},
		DefinedMethod: func(name string) { log = append(log, name) },
	}
	expect(t, s, "new Satellite", "error: no Satellite")
	expect(t, s, "set l [new Link]; $l set size_ 1; $l set Size_ 2; $l set Size_; $l proc m {} {list}; $l fly", "did fly")
	if want := []string{"Link.Size_ true", "m"}; !slices.Equal(log, want) {
		t.Errorf("log %q, want %q", log, want)
	}
}

func TestEndlessDispatchIsRefused(t *testing.T) {
	for _, script := range []string{
		"Link instproc done args {$self grow}; [new Link] grow",
		"Class A; A instproc init {} {new A}; new A",
		"[new Link] {*}[lrepeat 100000 cmd]",
	} {
		if _, err := newSystem().Interp().Eval(script); err == nil || !strings.Contains(err.Error(), "too many nested") {
			t.Errorf("%s: got %v", script, err)
		}
	}
}
