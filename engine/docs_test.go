package engine

import (
	"os"
	"strings"
	"testing"
)

func TestWalkThroughShowsTheCodeThatRuns(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	_, rest, _ := strings.Cut(read("../docs/architecture.md"), "```go\n")
	shown, _, _ := strings.Cut(rest, "```")
	if shown == "" || !strings.Contains(read("example_test.go"), shown) {
		t.Errorf("the protocol in docs/architecture.md is not the one in example_test.go:\n%s", shown)
	}
}
