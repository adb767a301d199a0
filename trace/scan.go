package trace

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// scanPadding is how many bytes must follow the line feed that ends a scanner's
// text, so that it can load whole words anywhere.
const scanPadding = 32

// A scanner reads the fields of lines laid out just as ns-2.35 writes them. A
// field that does not match sets failed and yields nonsense, so a parser reads
// a whole line and checks once. It never moves past a line feed.
type scanner struct {
	text   []byte
	at     int
	failed bool
}

func (s *scanner) word(at int) uint64 { return binary.LittleEndian.Uint64(s.text[at : at+8]) }

// accept skips literal if that comes next.
func (s *scanner) accept(literal string) bool {
	if string(s.text[s.at:s.at+len(literal)]) != literal {
		return false
	}
	s.at += len(literal)
	return true
}

func (s *scanner) expect(literal string) {
	if !s.accept(literal) {
		s.failed = true
	}
}

// countDigits returns how many of the word's bytes, from the lowest, are digits.
func countDigits(word uint64) int {
	word ^= 0x3030303030303030
	return bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) / 8
}

// digitsValue returns the number that the word's first n digits spell, n from 1 to 8.
func digitsValue(word uint64, n int) uint64 {
	word = word << ((64 - 8*n) & 63) & 0x0f0f0f0f0f0f0f0f
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// int reads a separator and then a decimal integer.
func (s *scanner) int(separator byte) int32 {
	word := s.word(s.at)
	n := countDigits(word >> 8)
	if byte(word) != separator || uint(n-1) >= 4 {
		return s.longInt(separator)
	}
	s.at += 1 + n
	digits := uint32(word>>8) << ((32 - 8*n) & 31) & 0x0f0f0f0f
	return int32((digits * (10<<8 + 1) >> 8 & 0x00ff00ff) * (100<<16 + 1) >> 16)
}

func (s *scanner) longInt(separator byte) int32 {
	if s.text[s.at] != separator {
		s.failed = true
		return 0
	}
	s.at++
	word := s.word(s.at)
	if n := countDigits(word); uint(n-1) < 7 {
		s.at += n
		return int32(digitsValue(word, n))
	}
	return s.bareInt()
}

func (s *scanner) bareInt() int32 {
	negative := s.accept("-")
	start, v := s.at, int64(0)
	for ; s.text[s.at]-'0' <= 9 && v <= math.MaxInt32; s.at++ {
		v = 10*v + int64(s.text[s.at]-'0')
	}
	if negative {
		v = -v
	}
	if s.at == start || v != int64(int32(v)) {
		s.failed = true
	}
	return int32(v)
}

// flag reads a separator and then 0 or 1.
func (s *scanner) flag(separator byte) bool { return s.within(s.int(separator), 0, 1) != 0 }

func (s *scanner) within(v, low, high int32) int32 {
	if v < low || v > high {
		s.failed = true
	}
	return v
}

// hex reads a separator and then up to eight lower-case hexadecimal digits.
func (s *scanner) hex(separator byte) int32 {
	if s.text[s.at] != separator {
		s.failed = true
		return 0
	}
	digits := (*[8]byte)(s.text[s.at+1:])
	if string(digits[:]) == "ffffffff" {
		s.at += 1 + len(digits)
		return -1
	}
	var v int32
	n := 0
	for ; n < len(digits) && hexValues[digits[n]] != 0; n++ {
		v = v<<4 | int32(hexValues[digits[n]]-1)
	}
	if n == 0 {
		s.failed = true
	}
	s.at += 1 + n
	return v
}

// hexValues is one more than the value of each digit.
var hexValues = [256]uint8{'0': 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 'a': 11, 12, 13, 14, 15, 16}

func (s *scanner) hex16(separator byte) uint16 {
	return uint16(s.within(s.hex(separator), 0, math.MaxUint16))
}

var decimalScales = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// float reads a finite number. With at most 15 digits, both sides of the
// division are exact, so the quotient is correctly rounded.
func (s *scanner) float() float64 {
	word := s.word(s.at)
	n := countDigits(word)
	at := s.at + n
	if uint(n-1) >= 6 || s.text[at] != '.' {
		return s.unusualFloat()
	}
	whole := digitsValue(word, n)
	word = s.word(at + 1)
	places := countDigits(word)
	fraction := digitsValue(word, places)
	at += 1 + places
	if digit := s.text[at] - '0'; digit <= 9 {
		fraction, places, at = 10*fraction+uint64(digit), 9, at+1
	}
	if next := s.text[at]; places == 0 || next-'0' <= 9 || next == 'e' {
		return s.unusualFloat()
	}
	s.at = at
	scale := decimalScales[places]
	return float64(int64(whole*scale+fraction)) / float64(int64(scale))
}

func (s *scanner) unusualFloat() float64 {
	start := s.at
	for c := s.text[s.at]; c-'0' <= 9 || c == '.' || c == '-' || c == '+' || c == 'e'; c = s.text[s.at] {
		s.at++
	}
	v, err := strconv.ParseFloat(view(s.text[start:s.at]), 64)
	if err != nil {
		s.failed = true
	}
	return v
}

// name reads up to the next blank or control character.
func (s *scanner) name() string {
	start := s.at
	at := start
	for s.text[at] > ' ' {
		at++
	}
	if at == start || at-start > math.MaxUint8 {
		s.failed = true
	}
	s.at = at
	return view(s.text[start:at])
}

// atEnd reports whether only blanks remain on the line, and if so skips them.
func (s *scanner) atEnd() bool {
	at := s.at
	for s.text[at] == ' ' {
		at++
	}
	if s.text[at] != '\n' && (s.text[at] != '\r' || s.text[at+1] != '\n') {
		return false
	}
	s.at = at
	return true
}

// rest reads what remains of the line, without the line end.
func (s *scanner) rest() []byte {
	start := s.at
	s.at += bytes.IndexByte(s.text[start:], '\n')
	if s.at > start && s.text[s.at-1] == '\r' {
		s.at--
	}
	return s.text[start:s.at]
}
