package world

import (
	"testing"

	"ns2go/tcl"
)

func TestNodesBeyondTheLimitAreRefused(t *testing.T) {
	w := New(tcl.New(tcl.Options{}), Options{})
	defer w.Close()
	object := w.Define("Node", nil).Instantiate(nil)
	w.Nodes = make([]*Node, MaxNodes-1)
	if _, err := w.AddNode(object); err != nil {
		t.Errorf("the last node: %v", err)
	}
	if _, err := w.AddNode(object); !tcl.IsFatal(err) {
		t.Errorf("one more: %v", err)
	}
}
