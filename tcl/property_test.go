package tcl_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// run sources text as main.tcl in a new interpreter.
func run(tb testing.TB, text string) (stdout, stderr string, err error) {
	tb.Helper()
	return runReader(tb, strings.NewReader(text))
}

func runReader(tb testing.TB, r io.Reader) (stdout, stderr string, err error) {
	tb.Helper()
	var out, errs strings.Builder
	in := tcl.New(tcl.Options{Dir: tb.TempDir(), Stdout: &out, Stderr: &errs})
	otcl.New(in)
	_, err = in.SourceReader("main.tcl", r)
	if closeErr := in.Close(); err == nil {
		err = closeErr
	}
	return out.String(), errs.String(), err
}

func pick(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

func randomText(r *rand.Rand) (text string) {
	for range r.IntN(8) {
		text += pick(r, "a", "a", "b", " ", " ", "{", "}", "[", "]", `"`, `\`, "$", "(", ")", "\n", "\t", ";", "#", "*", "?", "é", "-")
	}
	return text
}

func randomExpression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, "0", "1", "2", "7", "13", "010", "0x1f", "0.1", "2.5", "1e3", "3.0", `"4"`, "$v")
	}
	a, b := randomExpression(r, depth-1), randomExpression(r, r.IntN(depth))
	switch r.IntN(10) {
	case 0:
		return pick(r, "-", "!", "~", "+") + a
	case 1:
		return pick(r, "abs", "int", "round", "double", "floor", "ceil", "") + "(" + a + ")"
	case 2:
		return pick(r, "min", "max", "fmod") + "(" + a + "," + b + ")"
	case 3:
		return "(" + a + " ? " + b + " : " + randomExpression(r, r.IntN(depth)) + ")"
	}
	return a + pick(r, "+", "-", "*", "/", "%", "+", "-", "*", "/", "<", ">=", "==", "!=", "&&", "||", "&", "|", "^", ">>") + b
}

func elements(tb testing.TB, v *tcl.Value) []string {
	tb.Helper()
	items, err := tcl.Str(v.String()).List()
	if err != nil {
		tb.Fatalf("%q: %v", v, err)
	}
	var texts []string
	for _, item := range items {
		texts = append(texts, item.String())
	}
	return texts
}

// checkQuoting demands that the text of a list gives its elements back, both as a list and as a command.
func checkQuoting(tb testing.TB, in *tcl.Interp, want ...string) {
	tb.Helper()
	text := tcl.Strings(want...)
	if got := elements(tb, text); !slices.Equal(got, want) {
		tb.Fatalf("list %q has elements %q, want %q", text, got, want)
	}
	v, err := in.Eval("list " + text.String())
	if got := elements(tb, v); err != nil || !slices.Equal(got, want) {
		tb.Fatalf("command %q has words %q, %v; want %q", text, got, err, want)
	}
}

func TestListsSurviveQuoting(t *testing.T) {
	r, in := rand.New(rand.NewPCG(1, 1)), tcl.New(tcl.Options{})
	for range 5000 {
		checkQuoting(t, in, randomText(r), randomText(r), randomText(r))
	}
}

func TestFloatsSurvivePrinting(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		x := math.Float64frombits(r.Uint64())
		if got, err := tcl.Str(tcl.Float(x).String()).Float(); got != x && !math.IsNaN(x) {
			t.Fatalf("%v prints as %s and reads as %v, %v", x, tcl.Float(x), got, err)
		}
	}
}

func TestDivisionRoundsDown(t *testing.T) {
	r, in := rand.New(rand.NewPCG(3, 3)), tcl.New(tcl.Options{})
	for range 2000 {
		a, b := int64(r.Uint64())>>(1+r.IntN(63)), r.Int64N(2000)-1000|1
		v, err := in.Eval(fmt.Sprintf("expr {%d/%d*%[2]d + %[1]d%%%[2]d == %[1]d && %[1]d%%%[2]d*%[2]d >= 0}", a, b))
		if err != nil || v.String() != "1" {
			t.Fatalf("%d / %d: %v, %v", a, b, v, err)
		}
	}
}

// Values that share storage, as lappend, append and dict set make them, must stay independent.
func TestValuesAreImmutable(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, change := range []string{"lappend v%d %d", "append v%d %d", "dict set v%d k%d x", "dict incr v%d %d"} {
		shared, copied := tcl.New(tcl.Options{}), tcl.New(tcl.Options{})
		const start, all = "lassign {} v0 v1 v2 v3", "list $v0 $v1 $v2 $v3"
		mustEval(t, shared, start)
		mustEval(t, copied, start)
		for range 1000 {
			step := fmt.Sprintf(change, r.IntN(4), r.IntN(60))
			if r.IntN(3) == 0 {
				step = fmt.Sprintf("set v%d $v%d", r.IntN(4), r.IntN(4))
			}
			mustEval(t, shared, step)
			mustEval(t, copied, step+`; foreach v {v0 v1 v2 v3} {set $v [format %s [set $v]]}`)
		}
		if got, want := mustEval(t, shared, all), mustEval(t, copied, all); got.String() != want.String() {
			t.Errorf("%s:\n got %s\nwant %s", change, got, want)
		}
	}
}

func mustEval(tb testing.TB, in *tcl.Interp, script string) *tcl.Value {
	tb.Helper()
	v, err := in.Eval(script)
	if err != nil {
		tb.Fatalf("%s: %v", script, err)
	}
	return v
}

func TestStreamingDoesNotDependOnReadSizes(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		script := "proc a args {puts $args}; set a 1\n"
		for range 6 {
			script += pick(r, "a ", "a ", "# ", "a x\\\n", "a {\n}") + pick(r, "", "", randomText(r)) + pick(r, "\n", "\r\n", "\r")
		}
		whole := fmt.Sprint(runReader(t, strings.NewReader(script)))
		if bytewise := fmt.Sprint(runReader(t, iotest.OneByteReader(strings.NewReader(script)))); bytewise != whole {
			t.Fatalf("%q:\nwhole    %s\nbytewise %s", script, whole, bytewise)
		}
	}
}

// confined returns an interpreter that cannot reach the system and stops after a moment.
func confined(t *testing.T) *tcl.Interp {
	in := tcl.New(tcl.Options{Env: []string{}})
	otcl.New(in)
	for _, name := range []string{"exec", "open", "file", "cd", "glob", "source"} {
		in.Unregister(name)
	}
	timer := time.AfterFunc(200*time.Millisecond, func() { in.Interrupt(errors.New("out of time")) })
	t.Cleanup(func() { timer.Stop() })
	return in
}

// Every command must answer any arguments with a result or an error.
func TestCommandsSurviveRandomArguments(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	var words []string
	var cases []testCase
	for _, path := range caseFiles(t) {
		cases = append(cases, readCases(t, path)...)
	}
	for _, c := range cases {
		words = append(words, strings.Fields(c.script)...)
	}
	words = append(words, slices.Repeat([]string{"{}", "-1", "end", "0", "99999999999", "-9223372036854775808"}, 200)...)
	for range 2000 {
		fields := strings.Split(cases[r.IntN(len(cases))].script, " ")
		if i := r.IntN(len(fields)); r.IntN(3) == 0 {
			fields = slices.Delete(fields, i, i+1)
		} else {
			fields[i] = pick(r, words...)
		}
		script := strings.Join(fields, " ")
		if !strings.Contains(script, "after") && !strings.Contains(script, "while") && !strings.Contains(script, "for ") {
			checkSurvives(t, script)
		}
	}
}

func checkSurvives(t *testing.T, script string) {
	defer func() {
		if r := recover(); r != nil {
			t.Errorf("%q panics: %v", script, r)
		}
	}()
	in := confined(t)
	in.Walk(tcl.Script{Text: script, Pos: tcl.Pos{File: "fuzz", Line: 1}}, func(tcl.Statement) {})
	if _, err := in.SourceReader("fuzz", strings.NewReader(script)); err != nil && strings.Count(err.Error(), "\n") > 11 {
		t.Errorf("%q has a long error: %v", script, err)
	}
}

func addCases(f *testing.F, path string) {
	for _, c := range readCases(f, path) {
		f.Add(c.script)
	}
}

func FuzzScript(f *testing.F) {
	addCases(f, "testdata/syntax.cases")
	addCases(f, "testdata/string.cases")
	f.Add("set\u00a0a “b c” \\ \n –d ‘‘e’’")
	f.Fuzz(checkSurvives)
}

func FuzzExpr(f *testing.F) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 20 {
		f.Add(randomExpression(r, 3))
	}
	f.Fuzz(func(t *testing.T, text string) { checkSurvives(t, tcl.Strings("expr", text).String()) })
}

func FuzzList(f *testing.F) {
	f.Add(`a {b c} "d\n" \{`, "#")
	f.Fuzz(func(t *testing.T, a, b string) {
		in := confined(t)
		checkQuoting(t, in, a, b)
		if _, err := tcl.Str(a).List(); err == nil {
			checkQuoting(t, in, elements(t, tcl.Str(a))...)
		}
	})
}
