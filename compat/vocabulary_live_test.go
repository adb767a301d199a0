//go:build live

package compat_test

import (
	"flag"
	"os"
	"os/exec"
	"testing"
)

var update = flag.Bool("update", false, "renew the stored results from ns-2")

func TestLiveVocabulary(t *testing.T) {
	eachVocabularyScript(t, func(t *testing.T, script, wantFile string) {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(vocabularyDir)); err != nil {
			t.Fatal(err)
		}
		ns := exec.CommandContext(t.Context(), "ns", script)
		ns.Dir, ns.Env = dir, append(os.Environ(), "LC_ALL=C.UTF-8")
		if output, err := ns.CombinedOutput(); err != nil {
			t.Fatalf("ns: %v\n%s", err, output)
		}
		got := outcome(t, dir)
		if *update {
			if err := os.WriteFile(wantFile, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want := readFile(t, wantFile); got != want {
			t.Errorf("ns-2 gives\n%s\nbut the stored result is\n%s", got, want)
		}
	})
}
