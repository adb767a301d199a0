package tcl

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"ns2go/tcl/internal/exact"
	"ns2go/tcl/internal/number"
)

// An operand is an intermediate result, held without allocating.
type operand struct {
	kind   numeric
	bits   uint64
	source *Value // what it was read from, if anything
}

func operandOf(v *Value) operand {
	if v == nil {
		return operand{kind: notNumber}
	}
	return operand{v.kind(), v.bits, v}
}

func intOperand(n int64) operand { return operand{kind: integer, bits: uint64(n)} }

func boolOperand(b bool) operand {
	if b {
		return intOperand(1)
	}
	return intOperand(0)
}

func floatOperand(x float64) (operand, error) {
	if math.IsNaN(x) {
		return operand{}, errDomain()
	}
	return operand{kind: floating, bits: math.Float64bits(x)}, nil
}

func arithmeticError(class, message string) error {
	return &Error{Err: errors.New(message), code: Strings("ARITH", class, message)}
}

func errDomain() error { return arithmeticError("DOMAIN", "domain error: argument not in valid range") }

func (o operand) int() int64 { return int64(o.bits) }

func (o operand) float() float64 {
	if o.kind == integer {
		return float64(o.int())
	}
	return math.Float64frombits(o.bits)
}

// result returns o as the value of an expression, with a number in its usual form.
func (in *Interp) result(o operand) *Value {
	switch o.kind {
	case integer:
		return Int(o.int())
	case floating:
		return &Value{bits: o.bits, numeric: floating, pending: true, form: &in.precision}
	}
	return o.source
}

// spelled returns o as it was written, for comparing as text.
func (in *Interp) spelled(o operand) *Value {
	if o.source != nil {
		return o.source
	}
	return in.result(o)
}

func (in *Interp) truth(o operand) (bool, error) {
	if o.kind == integer {
		return o.bits != 0, nil
	}
	return in.spelled(o).Bool()
}

func cmdExpr(in *Interp, args []*Value) (*Value, error) {
	n, err := in.compileExpr(scriptOf(args))
	if err != nil {
		return nil, err
	}
	switch o, err := in.evalNode(n); {
	case err != nil:
		return nil, err
	case o.kind == floating && math.IsNaN(o.float()):
		return nil, errDomain()
	case n.op == opChoose && !n.normalizes(true):
		return in.spelled(o), nil
	default:
		return in.result(o), nil
	}
}

// normalizes reports whether Tcl would rewrite a number that n yields in its
// usual form. Its compiler omits that step after an operator and carries the
// omission from the condition of ?: into the first branch, so that
// "$x > 0 ? $x : -$x" gives 0.1 for 0.1, and not 0.10000000000000001.
func (n *node) normalizes(before bool) bool {
	switch n.op {
	case opConstant, opWord:
		return before
	case opChoose:
		return n.args[1].normalizes(true) || n.args[0].normalizes(n.left.normalizes(before))
	}
	return n.op == opCall
}

func (in *Interp) compileExpr(v *Value) (*node, error) {
	n, err := v.expression()
	if err != nil {
		return in.mendExpr(v, err)
	}
	return n, nil
}

func (in *Interp) condition(v *Value) (bool, error) {
	if v != nil && v.numeric == integer {
		return v.bits != 0, nil
	}
	n, err := in.compileExpr(v)
	if err != nil {
		return false, err
	}
	o, err := in.evalNode(n)
	if err != nil {
		return false, err
	}
	return in.truth(o)
}

func (in *Interp) evalNode(n *node) (operand, error) {
	switch n.op {
	case opConstant:
		return n.constant, nil
	case opWord:
		v, err := in.substitute(n.parts)
		return operandOf(v), err
	}
	// Operators count as depth, so that long expressions in deep recursion cannot exhaust the stack.
	if in.operators++; in.operators > 10*maxEvalDepth {
		in.operators--
		return operand{}, errTooDeep()
	}
	o, err := in.evalOperator(n)
	in.operators--
	return o, err
}

func (in *Interp) evalOperator(n *node) (operand, error) {
	if n.op == opCall {
		return in.callFunction(n)
	}
	a, err := in.evalNode(n.left)
	switch {
	case err != nil:
		return a, err
	case n.op == opChoose || n.op == opAnd || n.op == opOr:
		return in.evalLazy(n, a)
	case n.op < opPower:
		return in.applyUnary(n.op, a)
	}
	b, err := in.evalNode(n.right)
	switch {
	case err != nil:
		return b, err
	case n.op >= opLessEqual && n.op <= opNotEqual:
		return boolOperand(in.compare(n.op, a, b)), nil
	case n.op == opSameText || n.op == opOtherText:
		return boolOperand((in.spelled(a).String() == in.spelled(b).String()) == (n.op == opSameText)), nil
	case n.op == opIn || n.op == opNotIn:
		items, err := in.spelled(b).List()
		wanted := in.spelled(a).String()
		found := slices.ContainsFunc(items, func(v *Value) bool { return v.String() == wanted })
		return boolOperand(found == (n.op == opIn)), err
	case a.kind == integer && b.kind == integer:
		return integerArithmetic(n.op, a.int(), b.int())
	}
	return floatArithmetic(n.op, a, b)
}

func (in *Interp) evalLazy(n *node, first operand) (operand, error) {
	holds, err := in.truth(first)
	switch {
	case err != nil:
		return first, err
	case n.op == opChoose && holds:
		return in.evalNode(n.args[0])
	case n.op == opChoose:
		return in.evalNode(n.args[1])
	case holds == (n.op == opOr):
		return boolOperand(holds), nil
	}
	second, err := in.evalNode(n.right)
	if err != nil {
		return second, err
	}
	holds, err = in.truth(second)
	return boolOperand(holds), err
}

func (in *Interp) applyUnary(op operator, a operand) (operand, error) {
	switch {
	case op == opNot:
		holds, err := in.truth(a)
		if err != nil {
			return a, badOperand(op, a)
		}
		return boolOperand(!holds), nil
	case a.kind == notNumber || op == opInvert && a.kind != integer:
		return a, badOperand(op, a)
	case op == opInvert:
		return intOperand(^a.int()), nil
	case op == opPlus:
		return operand{kind: a.kind, bits: a.bits}, nil
	case a.kind == integer:
		return integerArithmetic(opSubtract, 0, a.int())
	}
	return floatOperand(-a.float())
}

func badOperand(op operator, o operand) error {
	what := "non-numeric string"
	switch _, _, kind := number.Parse(o.source.String()); {
	case o.kind == floating && math.IsNaN(o.float()):
		what = "non-numeric floating-point value"
	case o.kind == floating:
		what = "floating-point value"
	case kind == number.TooLarge:
		return errOverflow()
	case kind == number.BadOctal:
		what = "invalid octal number"
	case o.source.String() == "":
		what = "empty string"
	}
	return fmt.Errorf("can't use %s as operand of \"%s\"", what, operators[op].symbol)
}

// widened returns an integer beyond 64 bits as a float, and anything else as it is.
func widened(o operand) operand {
	if o.kind == notNumber {
		if _, x, kind := number.Parse(o.source.String()); kind == number.TooLarge {
			return operand{floating, math.Float64bits(x), o.source}
		}
	}
	return o
}

func (in *Interp) compare(op operator, a, b operand) bool {
	var order int
	if a.kind == integer && b.kind == integer {
		order = cmp.Compare(a.int(), b.int())
	} else if a, b = widened(a), widened(b); a.kind == notNumber || b.kind == notNumber {
		order = strings.Compare(in.spelled(a).String(), in.spelled(b).String())
	} else if math.IsNaN(a.float()) || math.IsNaN(b.float()) {
		return op == opNotEqual
	} else {
		order = cmp.Compare(a.float(), b.float())
	}
	switch op {
	case opLess:
		return order < 0
	case opLessEqual:
		return order <= 0
	case opGreater:
		return order > 0
	case opGreaterEqual:
		return order >= 0
	}
	return (order == 0) == (op == opEqual)
}

func floatArithmetic(op operator, a, b operand) (operand, error) {
	if a.kind == floating || b.kind == floating {
		a, b = widened(a), widened(b)
	}
	needsIntegers := op == opModulo || op > opSubtract
	for _, o := range [...]operand{a, b} {
		if o.kind == notNumber || o.kind == floating && (needsIntegers || math.IsNaN(o.float())) {
			return o, badOperand(op, o)
		}
	}
	x, y := a.float(), b.float()
	switch op {
	case opAdd:
		return floatOperand(x + y)
	case opSubtract:
		return floatOperand(x - y)
	case opMultiply:
		return floatOperand(x * y)
	case opDivide:
		return floatOperand(x / y)
	}
	if x == 0 && y < 0 {
		return a, errZeroPower()
	}
	return floatOperand(exact.Pow(x, y))
}

func errZeroPower() error {
	return arithmeticError("DOMAIN", "exponentiation of zero by negative power")
}

func integerArithmetic(op operator, a, b int64) (operand, error) {
	var n int64
	fits := true
	switch op {
	case opAdd:
		n = a + b
		fits = (n > a) == (b > 0)
	case opSubtract:
		n = a - b
		fits = (n < a) == (b > 0)
	case opMultiply:
		n, fits = multiply(a, b)
	case opDivide, opModulo:
		if b == 0 {
			return operand{}, arithmeticError("DIVZERO", "divide by zero")
		}
		quotient, remainder := a/b, a%b
		if remainder != 0 && (remainder < 0) != (b < 0) {
			quotient, remainder = quotient-1, remainder+b
		}
		if n = remainder; op == opDivide {
			n, fits = quotient, a != math.MinInt64 || b != -1
		}
	case opPower:
		if a == 0 && b < 0 {
			return operand{}, errZeroPower()
		}
		n, fits = power(a, b)
	case opShiftLeft, opShiftRight:
		if b < 0 {
			return operand{}, errors.New("negative shift argument")
		}
		if n = a >> b; op == opShiftLeft {
			n = a << b
			fits = n>>b == a
		}
	case opBitAnd:
		n = a & b
	case opBitXor:
		n = a ^ b
	case opBitOr:
		n = a | b
	}
	if !fits {
		return operand{}, errOverflow()
	}
	return intOperand(n), nil
}

func multiply(a, b int64) (n int64, fits bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - (a>>63)&b - (b>>63)&a
	return int64(low), signedHigh == int64(low)>>63
}

func power(base, exponent int64) (n int64, fits bool) {
	switch {
	case exponent == 0 || base == 1 || base == -1 && exponent%2 == 0:
		return 1, true
	case base == -1 || base == 0:
		return base, true
	case exponent < 0:
		return 0, true
	}
	for n, fits = 1, true; exponent > 0 && fits; exponent-- {
		n, fits = multiply(n, base)
	}
	return n, fits
}
