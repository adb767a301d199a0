package trace

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"unsafe"

	"ns2go/trace/internal/number"
)

// An Arg is one argument of [Batch.Printf].
type Arg struct {
	bits uint64
	text string
	kind argKind
}

type argKind uint8

const (
	argInt argKind = iota
	argFloat
	argText
	argMissing
)

// Int is an argument for %d, %u, %x or %c.
func Int[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64](v T) Arg {
	return Arg{bits: uint64(v)}
}

// Float is an argument for %f, %e or %g.
func Float(v float64) Arg { return Arg{kind: argFloat, bits: math.Float64bits(v)} }

// String is an argument for %s.
func String(s string) Arg { return Arg{kind: argText, text: s} }

// Bytes is an argument for %s. The buffer may be reused once Printf returns.
func Bytes(b []byte) Arg { return String(view(b)) }

// view returns b as a string without copying it. The string must be dropped before b changes.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Printf appends one line of text for out; the line end is implied. It only
// stores the template and its arguments, and allocates nothing: formatting is
// left to whoever writes the record. Time and node (-1 for none) become columns
// and do not appear in the line unless they are among args.
//
// The template is that of C's printf: the verbs d, i, u, x, c, s, f, e, g and %,
// with a width, a precision and the flags - and 0. As in C, u and x show the
// low 32 bits.
func (b *Batch) Printf(out Output, time float64, node int32, template string, args ...Arg) {
	if out == NoOutput {
		return
	}
	r := b.addWithEntry()
	r.Time, r.Node, r.Out, r.Flags = time, node, out, templated
	a := b.beginEntry(r, "", "", 0)
	start := len(a)
	a = append(binary.LittleEndian.AppendUint32(a, uint32(len(template))), template...)
	for i := range args {
		arg := &args[i]
		a = append(a, byte(arg.kind))
		if arg.kind == argText {
			a = append(binary.LittleEndian.AppendUint64(a, uint64(len(arg.text))), arg.text...)
		} else {
			a = binary.LittleEndian.AppendUint64(a, arg.bits)
		}
	}
	binary.LittleEndian.PutUint32(a[start-entryHeader:], uint32(len(a)-start))
	b.arena = a
}

// appendTemplate formats what Printf stored.
func appendTemplate(dst, stored []byte) []byte {
	end := 4 + binary.LittleEndian.Uint32(stored)
	template, args := view(stored[4:end]), stored[end:]
	for {
		i := strings.IndexByte(template, '%')
		if i < 0 {
			return append(dst, template...)
		}
		dst = append(dst, template[:i]...)
		var c conversion
		c, template = parseConversion(template[i+1:])
		if c.verb == '%' {
			dst = append(dst, '%')
			continue
		}
		var arg Arg
		arg, args = nextArg(args)
		start := len(dst)
		dst = c.appendValue(dst, arg)
		if len(dst)-start < c.width {
			dst = c.pad(dst, start)
		}
	}
}

func nextArg(stored []byte) (Arg, []byte) {
	if len(stored) == 0 {
		return Arg{kind: argMissing}, nil
	}
	arg := Arg{kind: argKind(stored[0]), bits: binary.LittleEndian.Uint64(stored[1:])}
	stored = stored[9:]
	if arg.kind == argText {
		arg.text, stored = view(stored[:arg.bits]), stored[arg.bits:]
	}
	return arg, stored
}

// A conversion is one % directive of a template.
type conversion struct {
	width, precision int // precision is -1 if not given
	left, zeros      bool
	verb             byte
}

func parseConversion(s string) (c conversion, rest string) {
	c.precision = -1
	for i := range len(s) {
		switch ch := s[i]; {
		case ch == '-':
			c.left = true
		case ch == '.':
			c.precision = 0
		case ch == 'l':
		case ch < '0' || ch > '9':
			c.verb = ch
			return c, s[i+1:]
		case c.precision >= 0:
			c.precision = 10*c.precision + int(ch-'0')
		case ch == '0' && c.width == 0:
			c.zeros = true
		default:
			c.width = 10*c.width + int(ch-'0')
		}
	}
	return conversion{verb: '%'}, ""
}

func (c conversion) appendValue(dst []byte, arg Arg) []byte {
	switch arg.kind {
	case argText:
		if c.precision >= 0 && c.precision < len(arg.text) {
			return append(dst, arg.text[:c.precision]...)
		}
		return append(dst, arg.text...)
	case argFloat:
		return c.appendFloat(dst, math.Float64frombits(arg.bits))
	case argMissing:
		return append(dst, "%!(missing)"...)
	}
	switch c.verb {
	case 'u':
		return number.AppendInt(dst, int64(uint32(arg.bits)))
	case 'x':
		return strconv.AppendUint(dst, uint64(uint32(arg.bits)), 16)
	case 'c':
		return append(dst, byte(arg.bits))
	case 'f', 'e', 'g':
		return c.appendFloat(dst, float64(int64(arg.bits)))
	}
	return number.AppendInt(dst, int64(arg.bits))
}

func (c conversion) appendFloat(dst []byte, v float64) []byte {
	if c.precision < 0 {
		c.precision = 6
	}
	switch c.verb {
	case 'f':
		return number.AppendFixed(dst, v, c.precision)
	case 'e':
		return number.AppendExponent(dst, v, c.precision)
	}
	return number.AppendGeneral(dst, v, c.precision)
}

// pad widens the value that begins at dst[start] to the conversion's width.
func (c conversion) pad(dst []byte, start int) []byte {
	end := len(dst)
	for len(dst)-start < c.width {
		dst = append(dst, ' ')
	}
	if c.left {
		return dst
	}
	gap, fill := len(dst)-end, byte(' ')
	if c.zeros {
		fill = '0'
		if dst[start] == '-' {
			start++
		}
	}
	copy(dst[start+gap:], dst[start:end])
	for i := range gap {
		dst[start+i] = fill
	}
	return dst
}
