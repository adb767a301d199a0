package compat_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ns2go/compat"
)

// The scripts here use ns-2's vocabulary broadly. Beside each is a .want file made
// from what ns-2.35 wrote; TestLiveVocabulary checks or renews those.
const vocabularyDir = "../testdata/vocabulary"

func eachVocabularyScript(t *testing.T, test func(t *testing.T, script, wantFile string)) {
	scripts, err := filepath.Glob(filepath.Join(vocabularyDir, "*.tcl"))
	if err != nil || len(scripts) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range scripts {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, filepath.Base(path), strings.TrimSuffix(path, ".tcl")+".want")
		})
	}
}

// outcome gives the digests of a run's traces and the text of its log.
func outcome(t *testing.T, dir string) string {
	var b strings.Builder
	for _, name := range []string{"out.tr", "out.nam"} {
		if text, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
			fmt.Fprintf(&b, "%s: %d bytes, sha256 %x\n", name, len(text), sha256.Sum256(text))
		}
	}
	return b.String() + readFile(t, filepath.Join(dir, "log.txt"))
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestVocabularyGivesStoredResults(t *testing.T) {
	eachVocabularyScript(t, func(t *testing.T, script, wantFile string) {
		dir := t.TempDir()
		if _, err := compat.Run(t.Context(), script, compat.Options{Dir: vocabularyDir, OutputDir: dir}); err != nil {
			t.Fatal(err)
		}
		if got, want := outcome(t, dir), readFile(t, wantFile); got != want {
			t.Errorf("got\n%s\nns-2 gave\n%s", got, want)
		}
	})
}
