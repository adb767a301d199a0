package otcl

import (
	"strconv"
	"strings"

	"ns2go/tcl"
	"ns2go/tcl/internal/number"
)

// Bind makes the instance variable called name stand for b, and then assigns it
// the class default, if there is one, as TclCL's bind does.
func (o *Object) Bind(name string, b tcl.Binding) error {
	if err := o.vars.Bind(name, b); err != nil {
		return err
	}
	if v, ok := o.class.Default(name); ok {
		return b.Set(v)
	}
	return nil
}

// Bindings maps the names of instance variables to their Go state.
type Bindings map[string]tcl.Binding

// BindAll calls Bind for each entry, in the order of their names.
func (o *Object) BindAll(bindings Bindings) error {
	for _, name := range sortedKeys(bindings) {
		if err := o.Bind(name, bindings[name]); err != nil {
			return err
		}
	}
	return nil
}

// Integer is the types that Int can bind.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

type field[T any] struct {
	p      *T
	parse  func(string) T
	format func(T) *tcl.Value
}

func (f *field[T]) Get() *tcl.Value        { return f.format(*f.p) }
func (f *field[T]) Set(v *tcl.Value) error { *f.p = f.parse(v.String()); return nil }

// Real binds a number. Like all the bindings here it never rejects a value:
// it reads as much as makes sense, as TclCL does.
func Real(p *float64) tcl.Binding { return &field[float64]{p, ParseReal, FormatReal} }

// Bandwidth binds a rate in bits a second, written as 1.5Mb, 200k or 1MB.
func Bandwidth(p *float64) tcl.Binding { return &field[float64]{p, ParseBandwidth, FormatReal} }

// Time binds a time in seconds, written as 0.5, 10ms or 20us.
func Time(p *float64) tcl.Binding { return &field[float64]{p, ParseTime, FormatReal} }

// Bool binds a flag, which reads back as 1 or 0.
func Bool(p *bool) tcl.Binding { return &field[bool]{p, ParseBool, tcl.Bool} }

// Int binds an integer.
func Int[T Integer](p *T) tcl.Binding {
	return &field[T]{p, func(s string) T { return T(ParseInt(s)) }, func(n T) *tcl.Value { return tcl.Int(int64(n)) }}
}

type accessor struct {
	get func() *tcl.Value
	set func(*tcl.Value) error
}

func (a accessor) Get() *tcl.Value { return a.get() }

func (a accessor) Set(v *tcl.Value) error {
	if a.set == nil {
		return nil
	}
	return a.set(v)
}

// Func binds a getter and a setter. With a nil setter, assignments have no effect.
func Func(get func() *tcl.Value, set func(*tcl.Value) error) tcl.Binding { return accessor{get, set} }

// OnSet returns b with changed called after each assignment, that of the class
// default included. An error from changed fails the assignment.
func OnSet(b tcl.Binding, changed func() error) tcl.Binding {
	return accessor{b.Get, func(v *tcl.Value) error {
		if err := b.Set(v); err != nil {
			return err
		}
		return changed()
	}}
}

// FormatReal prints x as a bound variable does: C's %.17g, so 2 has no ".0".
func FormatReal(x float64) *tcl.Value {
	text := strconv.FormatFloat(x, 'g', 17, 64)
	if strings.ContainsAny(text, "IN") {
		text = strings.TrimPrefix(strings.ToLower(text), "+")
	}
	return tcl.Str(text)
}

// ParseReal reads the number that starts s, or gives 0.
func ParseReal(s string) float64 { return number.Atof(s) }

// ParseInt reads the decimal, octal or hexadecimal integer that starts s, or
// gives 0. It keeps 32 bits, as a C int does.
func ParseInt(s string) int { return int(int32(number.Strtol(s, 0))) }

// ParseBool reads a flag: a number other than 0, or a word that starts with t or T.
func ParseBool(s string) bool {
	if s != "" && s[0]-'0' < 10 {
		return number.Strtol(s, 10) != 0
	}
	return s != "" && s[0]|0x20 == 't'
}

// ParseBandwidth reads a number of bits a second with an optional prefix k, m, g,
// t or p in either case. A capital B after the prefix means bytes.
func ParseBandwidth(s string) float64 {
	x, unit := splitUnit(s)
	if unit == "" {
		return x
	}
	if i := strings.IndexByte("kmgtp", unit[0]|0x20); i >= 0 {
		x *= [...]float64{1e3, 1e6, 1e9, 1e12, 1e15}[i]
	}
	if len(unit) > 1 && unit[1] == 'B' {
		x *= 8
	}
	return x
}

// ParseTime reads a number of seconds with an optional prefix m, u, n or p.
func ParseTime(s string) float64 {
	x, unit := splitUnit(s)
	if unit != "" {
		if i := strings.IndexByte("munp", unit[0]); i >= 0 {
			x *= [...]float64{1e-3, 1e-6, 1e-9, 1e-12}[i]
		}
	}
	return x
}

func splitUnit(s string) (x float64, unit string) {
	unit = strings.TrimLeft(s, "0123456789e+-.")
	return number.Atof(s[:len(s)-len(unit)]), unit
}
