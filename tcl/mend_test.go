package tcl_test

import (
	"errors"
	"strings"
	"testing"

	"ns2go/tcl"
)

const mendPrelude = "proc two {a b} {puts <$a|$b>}; proc all args {puts [join $args |]}; set n 5\n"

func TestPasteDamageIsMended(t *testing.T) {
	for _, c := range []struct{ name, script, out, warning string }{
		{"quotes", "two 1 “$n a”", "<1|5 a>\n", "main.tcl:2: warning: typographic quotes"},
		{"low quotes", "two 1 „a b“", "<1|a b>\n", "typographic quotes"},
		{"TeX quotes", "two 1 ‘‘a b’’", "<1|a b>\n", "typographic quotes"},
		{"Windows-1252 quotes", "two 1 \x93a b\x94", "<1|a b>\n", "typographic quotes"},
		{"quotes around a semicolon", "two 1 “a b; c”\nputs d", "<1|a b; c>\nd\n", "typographic quotes"},
		{"one straight quote", "two 1 \"a b”\nputs \"c\"", "<1|a b>\nc\n", "typographic quotes"},
		{"one straight quote, last", "two 1 “a b\"", "<1|a b>\n", "typographic quotes"},
		{"quotes in a body", "proc p {} {\n\nputs “a b”\n}\np; p", "a b\na b\n", "main.tcl:4: warning"},
		{"quotes in brackets", "puts [string length “a b”]", "3\n", "typographic quotes"},
		{"quotes in a condition", "if {$n == “5”} {puts y}", "y\n", "typographic quotes"},
		{"quotes around a callback", "proc p {} {puts y}; eval “p”", "y\n", "typographic quotes"},
		{"dash in an option", "puts –nonewline a", "a", "typographic dash"},
		{"minus in an expression", "puts [expr {$n − 1}][expr $n – 2]", "43\n", "typographic dash"},
		{"no-break space", "set\u00a0x [incr n]; puts $x$n", "66\n", "no-break"},
		{"substitutions run once", "two [incr n]\u00a0[incr n]; puts $n", "<6|7>\n7\n", "no-break"},
		{"indentation", "\u00a0\u00a0puts a\n\u00a0\n\u00a0# it's; [a comment\n\u3000puts b", "a\nb\n", "main.tcl:2:"},
		{"space before a body", "proc\u00a0p\u00a0{}\u00a0{\nputs a\n}\np", "a\n", "no-break"},
		{"space after a body", "if 0 {\n}\u00a0else {\nputs b\n}", "b\n", "main.tcl:3:"},
		{"byte-order mark of a joined file", "\ufeffputs a", "a\n", "invisible"},
		{"ligature", "proc finish {} {puts a}; ﬁnish", "a\n", "ligature"},
		{"blank after backslash", "all -a 1 \\ \n -b 2 \\\t\n -c 3 \\ \nputs d", "-a|1|-b|2|-c|3\nd\n", "main.tcl:2: warning: blanks after"},
		{"blank in a failing command", "two \\ \n$n 2", "<5|2>\n", "blanks after"},
		{"blank in brackets", "puts [list a \\ \n b]", "a b\n", "blanks after"},
		{"blank in a condition", "if {1 && \\ \n 1} {puts y}", "y\n", "blanks after"},
		{"empty line after backslash", "all -a 1 \\\n\n -b 2", "-a|1|-b|2\n", "blanks after"},
		{"comment after backslash", "all -a 1 \\ ;# first\n -b 2", "-a|1|-b|2\n", "blanks after"},
	} {
		out, warnings, err := run(t, mendPrelude+c.script)
		if err != nil || out != c.out || !strings.Contains(warnings, c.warning) || strings.Count(warnings, "\n") != 1 {
			t.Errorf("%s: printed %q, warned %q, failed with %v; want %q and one warning with %q", c.name, out, warnings, err, c.out, c.warning)
		}
	}
}

func TestScriptsThatTclRunsAreLeftAlone(t *testing.T) {
	for script, want := range map[string]string{
		"puts “a”":                                     "“a”\n",
		"puts \"a – b\u00a0“c”\"":                      "a – b\u00a0“c”\n",
		"all “a b” –c":                                 "“a|b”|–c\n",
		"all a \\ \nputs b":                            "a| \nb\n",
		"all a \\\n\nputs b":                           "a\nb\n",
		"all a \\ #b {\nc}":                            "a| #b|\nc\n",
		"puts [catch {two 1 “a b”}]":                   "1\n",
		"puts [catch {expr 2 – 1}]":                    "1\n",
		"proc –p {} {puts a}; –p":                      "a\n",
		"proc p {} {return \\ \nunreached}; two 1 [p]": "<1| >\n",
		"# a \\\nputs b\nputs c":                       "c\n",
	} {
		if out, warnings, err := run(t, mendPrelude+script); out != want || warnings != "" || err != nil {
			t.Errorf("%q printed %q, warned %q, failed with %v; want %q", script, out, warnings, err, want)
		}
	}
}

func TestFailureInsideAProcIsNotRetried(t *testing.T) {
	out, warnings, err := run(t, "proc p {a} {puts once; error no}\np “a”")
	if out != "once\n" || warnings != "" || err == nil {
		t.Errorf("printed %q, warned %q, failed with %v", out, warnings, err)
	}
}

func TestLinesStayRightAfterMending(t *testing.T) {
	_, _, err := run(t, "list -a \\ \n -b \\\n\n -c\nset\u00a0x {\n}\nerror here")
	if e, ok := errors.AsType[*tcl.Error](err); !ok || e.Pos.Line != 7 {
		t.Errorf("got %v, want an error at line 7", err)
	}
}

func TestWarningHookCanRefuseARepair(t *testing.T) {
	strict := errors.New("strict")
	in := tcl.New(tcl.Options{Hooks: tcl.Hooks{Warn: func(tcl.Pos, string) error { return strict }}})
	if _, err := in.Eval("set\u00a0x 1"); !errors.Is(err, strict) || in.Globals().Has("x") {
		t.Errorf("got %v", err)
	}
}
