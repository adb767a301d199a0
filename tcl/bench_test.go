package tcl_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		otcl.New(tcl.New(tcl.Options{}))
	}
}

const benchNodes = 500

// movementFile returns lines in the forms and proportions that setdest writes.
func movementFile(lines int) []byte {
	r := rand.New(rand.NewPCG(1, 1))
	var b bytes.Buffer
	for i := range lines {
		switch node, other := r.IntN(benchNodes), r.IntN(benchNodes); {
		case i < lines/100:
			fmt.Fprintf(&b, "$node_(%d) set X_ %.12f\n", node, 1000*r.Float64())
		case i < lines/5:
			fmt.Fprintf(&b, "$god_ set-dist %d %d %d\n", node, other, r.IntN(9))
		case i%4 == 0:
			fmt.Fprintf(&b, "$ns_ at %.12f \"$node_(%d) setdest %.12f %.12f %.12f\"\n", float64(i)/100, node, 1000*r.Float64(), 1000*r.Float64(), 20*r.Float64())
		default:
			fmt.Fprintf(&b, "$ns_ at %.12f \"$god_ set-dist %d %d %d\"\n", float64(i)/100, node, other, r.IntN(9))
		}
	}
	return b.Bytes()
}

// movementInterp has just enough classes to load a movement file. It passes each callback to at.
func movementInterp(tb testing.TB, at func(tcl.Script)) *tcl.Interp {
	in := tcl.New(tcl.Options{})
	system := otcl.New(in)
	ignore := func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return nil, nil }
	system.Define("God").Method("set-dist", ignore)
	system.Define("Node").Method("setdest", ignore)
	system.Define("Simulator").Method("at", func(_ *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
		args[0].Atof()
		at(in.Later(args[1]))
		return nil, nil
	})
	mustEval(tb, in, fmt.Sprintf(`set ns_ [new Simulator]; set god_ [new God]
		for {set i 0} {$i < %d} {incr i} {set node_($i) [new Node]}`, benchNodes))
	return in
}

func BenchmarkSourceMovement(b *testing.B) {
	file, in := movementFile(100000), movementInterp(b, func(tcl.Script) {})
	b.SetBytes(int64(len(file)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := in.SourceReader("movement", bytes.NewReader(file)); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkCallback(b *testing.B) {
	var scripts []tcl.Script
	in := movementInterp(b, func(s tcl.Script) { scripts = append(scripts, s) })
	if _, err := in.SourceReader("movement", bytes.NewReader(movementFile(100000))); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := in.Run(scripts[i%len(scripts)]); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkUnbracedLoop(b *testing.B) {
	in := tcl.New(tcl.Options{})
	mustEval(b, in, `proc distance {a b} {
		global x y
		return [expr sqrt(pow($x($a) - $x($b), 2) + pow($y($a) - $y($b), 2))]
	}
	for {set i 0} {$i < 100} {incr i} {set x($i) [expr {rand()*500}]; set y($i) [expr {rand()*500}]}`)
	b.ReportAllocs()
	for b.Loop() {
		mustEval(b, in, `for {set i 0} {$i < 100} {incr i} {
			for {set j 0} {$j < 100} {incr j} {if {[distance $i $j] < 250} {incr near}}
		}`)
	}
}

func BenchmarkBracedLoop(b *testing.B) {
	in := tcl.New(tcl.Options{})
	mustEval(b, in, `proc fill {n} {
		set sum 0.0
		for {set i 0} {$i < $n} {incr i} {set a($i) $i; set sum [expr {$sum + $a($i)*0.5}]; lappend all $i}
	}`)
	b.ReportAllocs()
	for b.Loop() {
		mustEval(b, in, "fill 1000")
	}
}
