package otcl

import (
	"fmt"
	"slices"
	"strings"

	"ns2go/tcl"
	"ns2go/tcl/internal/syntax"
)

func objectInfo(self *Object, args []*tcl.Value) (*tcl.Value, error) {
	if len(args) == 0 {
		return nil, wrongArgs(self, "info <opt> ?args?")
	}
	switch option, rest := args[0].String(), args[1:]; option {
	case "class":
		if len(rest) == 0 {
			return self.class.handle, nil
		}
		return isAmong(self.system, rest[0], self.class.Precedence())
	case "vars":
		return matching(self.vars.Names(), rest), nil
	case "procs", "commands":
		return matching(sortedKeys(self.procs), rest), nil
	case "args", "body", "default":
		return procInfo(self, self.procs, option, rest)
	}
	return nil, fmt.Errorf("expected an info option but got %s", args[0])
}

func classInfo(c *Class, args []*tcl.Value) (*tcl.Value, error) {
	if len(args) == 0 {
		return nil, wrongArgs(&c.Object, "info <opt> ?args?")
	}
	switch option, rest := args[0].String(), args[1:]; option {
	case "superclass":
		if len(rest) == 0 {
			return matching(namesOf(c.supers), nil), nil
		}
		return isAmong(c.system, rest[0], c.Precedence())
	case "subclass":
		if len(rest) == 0 {
			return matching(namesOf(c.subclasses()), nil), nil
		}
		sub, err := c.system.findClass(rest[0].String())
		if err != nil {
			return nil, err
		}
		return tcl.Bool(slices.Contains(sub.Precedence(), c)), nil
	case "heritage":
		return matching(namesOf(c.Precedence()[1:]), rest), nil
	case "instances":
		return matching(namesOf(c.instances()), rest), nil
	case "instprocs", "instcommands":
		names := slices.Concat(sortedKeys(c.instprocs), sortedKeys(c.goMethods))
		slices.Sort(names)
		return matching(slices.Compact(names), rest), nil
	case "instargs", "instbody", "instdefault":
		return procInfo(&c.Object, c.instprocs, strings.TrimPrefix(option, "inst"), rest)
	}
	return objectInfo(&c.Object, args)
}

func isAmong(s *System, name *tcl.Value, classes []*Class) (*tcl.Value, error) {
	c, err := s.findClass(name.String())
	return tcl.Bool(slices.Contains(classes, c)), err
}

func procInfo(self *Object, methods map[string]*method, option string, args []*tcl.Value) (*tcl.Value, error) {
	if option == "default" && len(args) != 3 {
		return nil, wrongArgs(self, "info default <proc> <arg> <var>")
	}
	if len(args) == 0 {
		return nil, wrongArgs(self, "info "+option+" <proc>")
	}
	m := methods[args[0].String()]
	if m == nil || m.proc == nil {
		return nil, fmt.Errorf("%s: \"%s\" is not a method written in Tcl", self.name, args[0])
	}
	switch option {
	case "args":
		return tcl.Strings(m.proc.Params()...), nil
	case "body":
		return m.proc.Body(), nil
	}
	v, ok := m.proc.Default(args[1].String())
	return tcl.Bool(ok), self.Interp().SetVar(args[2].String(), v)
}

func matching(names []string, pattern []*tcl.Value) *tcl.Value {
	if len(pattern) > 0 {
		names = slices.DeleteFunc(names, func(name string) bool { return !syntax.Match(pattern[0].String(), name) })
	}
	return tcl.Strings(names...)
}

func namesOf[T interface{ Name() string }](objects []T) []string {
	names := make([]string, len(objects))
	for i, o := range objects {
		names[i] = o.Name()
	}
	return names
}

// filter returns the objects that keep accepts, oldest first.
func (s *System) filter(keep func(*Object) bool) []*Object {
	var found []*Object
	for _, o := range s.objects {
		if keep(o) {
			found = append(found, o)
		}
	}
	slices.SortFunc(found, func(a, b *Object) int { return a.serial - b.serial })
	return found
}

func (c *Class) instances() []*Object {
	return c.system.filter(func(o *Object) bool { return o.class == c })
}

func (c *Class) subclasses() []*Class {
	var subs []*Class
	for _, o := range c.system.filter(func(o *Object) bool { return o.asClass != nil && slices.Contains(o.asClass.supers, c) }) {
		subs = append(subs, o.asClass)
	}
	return subs
}
