package tcl_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// A file of cases holds scripts, each followed by "=> result" or "!> error" as
// ns-2.35 or its tclsh gave it, with newlines shown as ¶. Its scripts share one interpreter.
type testCase struct {
	line         int
	script, want string
}

func caseFiles(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.cases")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no case files: %v", err)
	}
	return paths
}

// readCases takes a line that starts with a tab to continue the script before it.
func readCases(tb testing.TB, path string) []testCase {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var cases []testCase
	for i, line := range strings.Split(strings.TrimSuffix(string(text), "\n"), "\n") {
		switch {
		case strings.HasPrefix(line, "=>") || strings.HasPrefix(line, "!>"):
			cases[len(cases)-1].want = line
		case strings.HasPrefix(line, "\t"):
			cases[len(cases)-1].script += "\n" + line[1:]
		default:
			cases = append(cases, testCase{line: i + 1, script: line})
		}
	}
	return cases
}

// driver returns a script that prints the outcome of each case on a line.
func driver(cases []testCase) string {
	var b strings.Builder
	b.WriteString(`proc showOutcome {script} {
	set mark [expr {[catch {uplevel #0 $script} result] == 1 ? "!>" : "=>"}]
	puts [string trimright "$mark [string map {\n \u00b6 \r \u240d \0 \u2400} $result]" " "]
}
`)
	for _, c := range cases {
		fmt.Fprintln(&b, tcl.Strings("showOutcome", c.script))
	}
	return b.String()
}

func compareOutcomes(t *testing.T, path string, cases []testCase, output string) {
	t.Helper()
	got := strings.Split(strings.TrimSuffix(output, "\n"), "\n")
	if len(got) != len(cases) {
		t.Fatalf("%d outcomes for %d cases; the last is %q", len(got), len(cases), got[len(got)-1])
	}
	for i, c := range cases {
		if got[i] != c.want {
			t.Errorf("%s:%d: %s\n got %s\nwant %s", path, c.line, c.script, got[i], c.want)
		}
	}
}

func TestCases(t *testing.T) {
	for _, path := range caseFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			if runtime.GOOS == "windows" && strings.HasPrefix(filepath.Base(path), "unix") {
				t.Skip("needs Unix paths and programs")
			}
			cases := readCases(t, path)
			var out strings.Builder
			in := tcl.New(tcl.Options{Dir: t.TempDir(), Stdout: &out})
			otcl.New(in)
			if _, err := in.SourceReader("driver", strings.NewReader(driver(cases))); err != nil {
				t.Error(err)
			}
			if err := in.Close(); err != nil {
				t.Error(err)
			}
			compareOutcomes(t, path, cases, out.String())
		})
	}
}
