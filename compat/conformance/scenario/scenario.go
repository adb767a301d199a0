// Package scenario writes the ns-2 scripts that ns2go's tests and benchmarks run.
//
// A scenario is named by a spec:
//
//	table1-aodv                       a workload
//	table1-aodv,seconds=60,seed=2     a workload with fields of Wireless or Dumbbell changed
//	routing:17                        member 17 of a random family
//
// The same spec gives the same files on every machine. Every scenario starts at [Main] and writes
// its packet trace to [Trace]. The package serves the project's own checks and its API may change.
package scenario

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Names of the script to run and of the trace that it writes.
const (
	Main  = "main.tcl"
	Trace = "out.tr"
)

// Files maps the name of each file of a scenario to its content.
type Files map[string][]byte

// Write saves the files in dir, which it creates if need be.
func (f Files) Write(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// Write saves the scenario that spec names in dir.
func Write(spec, dir string) error {
	files, err := Generate(spec)
	if err != nil {
		return err
	}
	return files.Write(dir)
}

// Generate returns the files of the scenario that spec names.
func Generate(spec string) (Files, error) {
	name, changes, _ := strings.Cut(spec, ",")
	d, err := lookUp(name)
	if err != nil {
		return nil, err
	}
	for change := range strings.FieldsFuncSeq(changes, func(r rune) bool { return r == ',' }) {
		if err := assign(d, change); err != nil {
			return nil, fmt.Errorf("scenario %s: %w", spec, err)
		}
	}
	return d.Files(), nil
}

// Members returns the specs of a family's members first to last.
func Members(family string, first, last int) []string {
	var specs []string
	for n := first; n <= last; n++ {
		specs = append(specs, family+":"+strconv.Itoa(n))
	}
	return specs
}

// A design is a pointer to a struct of parameters.
type design interface{ Files() Files }

func lookUp(name string) (design, error) {
	if prefix, member, ok := strings.Cut(name, ":"); ok {
		n, err := strconv.ParseUint(member, 10, 64)
		i := slices.Index(Families(), prefix)
		if err != nil || i < 0 {
			return nil, fmt.Errorf("no scenario %s: want FAMILY:NUMBER with a family of %v", name, Families())
		}
		return families()[i].member(n), nil
	}
	for _, w := range workloads() {
		if w.name == name {
			return w.design, nil
		}
	}
	return nil, fmt.Errorf("no workload %s: want one of %v", name, Workloads())
}

// assign carries out a change of the form field=value.
func assign(d design, change string) error {
	key, text, _ := strings.Cut(change, "=")
	field := reflect.ValueOf(d).Elem().FieldByNameFunc(func(name string) bool { return strings.EqualFold(name, key) })
	switch {
	case !field.CanSet():
		return fmt.Errorf("no field %q", key)
	case field.Kind() == reflect.String:
		field.SetString(text)
	default:
		if _, err := fmt.Sscan(text, field.Addr().Interface()); err != nil {
			return fmt.Errorf("%s: %w", change, err)
		}
	}
	return nil
}

// script collects lines of Tcl.
type script struct{ bytes.Buffer }

func (s *script) line(format string, args ...any) {
	fmt.Fprintf(s, format, args...)
	s.WriteByte('\n')
}

// keepHeaders tells ns-2 to leave every other header out of its packets, which speeds it up.
func (s *script) keepHeaders(headers string) {
	s.line("remove-all-packet-headers")
	s.line("add-packet-header %s", headers)
}

// finishAt closes the named channels at the given time and ends the run.
func (s *script) finishAt(t float64, channels []string) {
	s.line("proc finish {} {")
	s.line("    $::ns_ flush-trace")
	for _, c := range channels {
		s.line("    close $::%s", c)
	}
	s.line("    $::ns_ halt")
	s.line("}")
	s.line("$ns_ at %v finish", t)
	s.line("$ns_ run")
}
