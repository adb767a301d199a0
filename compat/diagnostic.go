package compat

import (
	"fmt"

	"ns2go/tcl"
)

// Severity says how much a Diagnostic matters.
type Severity uint8

// The severities.
const (
	Note    Severity = iota // information; never an error
	Warning                 // the run carries on, unless it is strict
	Error                   // the run would stop
)

// String returns "note", "warning" or "error".
func (s Severity) String() string { return [...]string{"note", "warning", "error"}[s] }

// A Diagnostic is a remark on a script.
type Diagnostic struct {
	Pos      tcl.Pos // zero if it concerns no line
	Severity Severity
	Message  string
}

// String returns "file:line: severity: message".
func (d Diagnostic) String() string {
	where := d.Pos.String()
	if where == "" {
		where = "ns2go"
	}
	return fmt.Sprintf("%s: %s: %s", where, d.Severity, d.Message)
}

func (r *runner) report(d Diagnostic) {
	switch {
	case r.Report != nil:
		r.Report(d)
	case r.Stderr != nil:
		fmt.Fprintln(r.Stderr, d)
	}
}
