// Package number converts between numbers and text by the rules of Tcl and of the C library.
package number

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Kind says what Parse found.
type Kind uint8

// The kinds of text that Parse tells apart.
const (
	None Kind = iota
	Integer
	Float
	TooLarge // an integer beyond 64 bits; the float result approximates it
	BadOctal // digits such as 08
)

const space = " \t\n\v\f\r"

func isDigit(c byte) bool { return c-'0' < 10 }

// Parse reads all of s, less surrounding white space, as a Tcl number.
func Parse(s string) (int64, float64, Kind) {
	if n, ok := shortDecimal(s); ok {
		return n, 0, Integer
	}
	s = strings.Trim(s, space)
	body := s[signLength(s):]
	if body == "" {
		return 0, 0, None
	}
	if base, digits := radix(body); base != 0 {
		return parseInteger(s[:signLength(s)], digits, base)
	}
	if DecimalLength(s) != len(s) {
		if x, n := special(s); n == len(s) {
			return 0, x, Float
		}
		return 0, 0, None
	}
	if strings.ContainsAny(body, ".eE") {
		x, _ := strconv.ParseFloat(s, 64)
		return 0, x, Float
	}
	if body[0] != '0' {
		return parseInteger(s[:signLength(s)], body, 10)
	}
	if strings.ContainsAny(body, "89") {
		return 0, 0, BadOctal
	}
	return parseInteger(s[:signLength(s)], body, 8)
}

func shortDecimal(s string) (n int64, ok bool) {
	if s == "" || len(s) > 18 || s[0] == '0' && len(s) > 1 {
		return 0, false
	}
	for i := range len(s) {
		if !isDigit(s[i]) {
			return 0, false
		}
		n = n*10 + int64(s[i]-'0')
	}
	return n, true
}

func signLength(s string) int {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return 1
	}
	return 0
}

func radix(s string) (base int, digits string) {
	if len(s) > 2 && s[0] == '0' {
		switch s[1] | 0x20 {
		case 'x':
			return 16, s[2:]
		case 'o':
			return 8, s[2:]
		case 'b':
			return 2, s[2:]
		}
	}
	return 0, ""
}

func parseInteger(sign, digits string, base int) (int64, float64, Kind) {
	for i := range len(digits) {
		if DigitValue(digits[i]) >= base {
			return 0, 0, None
		}
	}
	if n, err := strconv.ParseInt(sign+digits, base, 64); err == nil {
		return n, 0, Integer
	}
	// No base fits more than 1100 significant digits in a float64.
	digits = strings.TrimLeft(digits, "0")
	whole, _ := new(big.Int).SetString(sign+digits[:min(len(digits), 1100)], base)
	x, _ := whole.Float64()
	return 0, x, TooLarge
}

// DigitValue returns the value of a digit in any base up to 36, or 36 for another byte.
func DigitValue(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case (c|0x20)-'a' < 26:
		return int((c|0x20)-'a') + 10
	}
	return 36
}

// special reads an infinity or NaN at the start of s, and gives its length.
func special(s string) (float64, int) {
	sign := signLength(s)
	for _, word := range [...]string{"infinity", "inf", "nan"} {
		if end := sign + len(word); end <= len(s) && strings.EqualFold(s[sign:end], word) {
			if word == "nan" {
				return math.NaN(), end
			}
			x, _ := strconv.ParseFloat(s[:end], 64)
			return x, end
		}
	}
	return 0, 0
}

// DecimalLength returns the length of the signed decimal number that starts s, or 0.
func DecimalLength(s string) int {
	start := signLength(s)
	end := skipDigits(s, start)
	digits := end - start
	if end < len(s) && s[end] == '.' {
		fraction := skipDigits(s, end+1)
		digits += fraction - end - 1
		end = fraction
	}
	if digits == 0 {
		return 0
	}
	if end < len(s) && s[end]|0x20 == 'e' {
		first := end + 1 + signLength(s[end+1:])
		if last := skipDigits(s, first); last > first {
			return last
		}
	}
	return end
}

func skipDigits(s string, i int) int {
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return i
}

// Atof is the C function of that name.
func Atof(s string) float64 {
	if s != "" && s[0] <= ' ' {
		s = strings.TrimLeft(s, space)
	}
	n := DecimalLength(s)
	if n == 0 {
		x, _ := special(s)
		return x
	}
	if n < len(s) && s[n]|0x20 == 'x' && s[signLength(s):n] == "0" {
		return float64(Strtol(s, 0))
	}
	x, _ := strconv.ParseFloat(s[:n], 64)
	return x
}

// Strtol is the C function of that name, for base 10, or 0 to go by the prefix.
func Strtol(s string, base int) int64 {
	if n, ok := shortDecimal(s); ok {
		return n
	}
	s = strings.TrimLeft(s, space)
	sign, digits := s[:signLength(s)], s[signLength(s):]
	if base == 0 {
		base = 10
		if prefix, rest := radix(digits); prefix == 16 {
			base, digits = 16, rest
		} else if strings.HasPrefix(digits, "0") {
			base = 8
		}
	}
	end := 0
	for end < len(digits) && DigitValue(digits[end]) < base {
		end++
	}
	n, _ := strconv.ParseInt(sign+digits[:end], base, 64)
	return n
}

// ParseBool reads a boolean word or a unique prefix of one.
func ParseBool(s string) (value, ok bool) {
	if s == "" || len(s) > 5 {
		return false, false
	}
	switch s = strings.ToLower(s); {
	case strings.HasPrefix("true", s), strings.HasPrefix("yes", s), s == "on":
		return true, true
	case strings.HasPrefix("false", s), strings.HasPrefix("no", s), s == "of", s == "off":
		return false, true
	}
	return false, false
}

// FormatFloat prints x as Tcl does under the given tcl_precision, where 0
// means the fewest digits that read back as x.
func FormatFloat(x float64, digits int) string {
	switch {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 1):
		return "Inf"
	case math.IsInf(x, -1):
		return "-Inf"
	}
	var scratch [32]byte
	mantissa, power, _ := strings.Cut(string(strconv.AppendFloat(scratch[:0], math.Abs(x), 'e', digits-1, 64)), "e")
	exponent, _ := strconv.Atoi(power)
	figures := mantissa[:1] + strings.TrimRight(mantissa[min(2, len(mantissa)):], "0")
	sign := ""
	if math.Signbit(x) {
		sign = "-"
	}
	switch {
	case exponent < -4 || exponent > 16:
		if len(figures) > 1 {
			figures = figures[:1] + "." + figures[1:]
		}
		if digits == 0 {
			power = power[:1] + strings.TrimPrefix(power[1:], "0")
		}
		return sign + figures + "e" + power
	case exponent < 0:
		return sign + "0." + strings.Repeat("0", -exponent-1) + figures
	case len(figures) <= exponent+1:
		return sign + figures + strings.Repeat("0", exponent+1-len(figures)) + ".0"
	}
	return sign + figures[:exponent+1] + "." + figures[exponent+1:]
}
