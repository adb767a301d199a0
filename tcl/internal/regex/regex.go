// Package regex runs Tcl's regular expressions on Go's engine, whose time is
// linear in the input. That engine has no back references or look-ahead.
package regex

import (
	"errors"
	"fmt"
	"regexp"
	resyntax "regexp/syntax"
	"strings"
	"unicode/utf8"

	"ns2go/tcl/internal/syntax"
)

// ErrUnsupported is the error for a valid pattern that needs backtracking.
var ErrUnsupported = errors.New("back references and look-ahead in regular expressions are not supported")

// Flags are the switches of regexp and regsub that affect matching.
type Flags struct {
	Fold       bool // -nocase
	LineAnchor bool // ^ and $ match at newlines
	LineStop   bool // . and [^...] do not match a newline
	Expanded   bool // white space and comments are ignored
}

// A Regexp is a compiled pattern.
type Regexp struct {
	whole *regexp.Regexp
	// resumed starts one character early, so that ^ and word boundaries see
	// what precedes a search in the middle of a string.
	resumed *regexp.Regexp
}

// Compile compiles a Tcl advanced regular expression.
func Compile(pattern string, flags Flags) (*Regexp, error) {
	t := translator{Flags: flags, rest: pattern}
	if err := t.run(); err != nil {
		return nil, err
	}
	modes := "(?"
	for i, on := range [...]bool{t.Fold, t.LineAnchor, !t.LineStop} {
		if on {
			modes += "ims"[i : i+1]
		}
	}
	whole, err := regexp.Compile(strings.TrimSuffix(modes+")", "(?)") + t.out.String())
	if err != nil {
		return nil, describe(err)
	}
	resumed, err := regexp.Compile("(?s:.)(" + whole.String() + ")")
	if err != nil {
		return nil, describe(err)
	}
	if !t.lazy {
		whole.Longest()
		resumed.Longest()
	}
	return &Regexp{whole, resumed}, nil
}

func invalid(reason string) error {
	return errors.New("couldn't compile regular expression pattern: " + reason)
}

func describe(err error) error {
	e, ok := errors.AsType[*resyntax.Error](err)
	if !ok {
		return invalid(err.Error())
	}
	switch e.Code {
	case resyntax.ErrMissingParen, resyntax.ErrUnexpectedParen:
		return invalid("parentheses () not balanced")
	case resyntax.ErrMissingRepeatArgument, resyntax.ErrInvalidRepeatOp:
		return invalid("quantifier operand invalid")
	case resyntax.ErrInvalidRepeatSize:
		return invalid("invalid repetition count(s)")
	case resyntax.ErrInvalidCharRange:
		return invalid("invalid character range")
	}
	return invalid(e.Code.String())
}

// Find returns the byte offsets of the first match at or after start and of
// its groups, in pairs, or nil. A group that took no part has -1.
func (r *Regexp) Find(s string, start int) []int {
	if start == 0 {
		return r.whole.FindStringSubmatchIndex(s)
	}
	_, size := utf8.DecodeLastRuneInString(s[:start])
	match := r.resumed.FindStringSubmatchIndex(s[start-size:])
	if match == nil {
		return nil
	}
	for i, offset := range match {
		if offset >= 0 {
			match[i] += start - size
		}
	}
	return match[2:]
}

type translator struct {
	Flags
	rest       string
	out        strings.Builder
	quantified bool
	lazy       bool // the first quantifier prefers a short match, so the whole pattern does
}

func (t *translator) take(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) run() error {
	if t.take("***=") || t.embeddedOptions() {
		t.out.WriteString(regexp.QuoteMeta(t.rest))
		return nil
	}
	for t.rest != "" {
		var err error
		switch c := t.rest[0]; {
		case c == '\\':
			err = t.escape(false)
		case c == '[':
			err = t.bracket()
		case t.take("(?=") || t.take("(?!"):
			err = ErrUnsupported
		case t.take("(?:"):
			t.out.WriteString("(?:")
		case t.Expanded && c == '#':
			_, t.rest, _ = strings.Cut(t.rest, "\n")
		case t.Expanded && syntax.IsSpace(c):
			t.rest = t.rest[1:]
		default:
			t.out.WriteByte(c)
			if t.rest = t.rest[1:]; strings.IndexByte("*+?}", c) >= 0 && !t.quantified {
				t.quantified, t.lazy = true, strings.HasPrefix(t.rest, "?")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// embeddedOptions applies a leading (?xyz) and reports whether it makes the rest literal.
func (t *translator) embeddedOptions() (literal bool) {
	t.take("***:")
	options, rest, closed := strings.Cut(strings.TrimPrefix(t.rest, "(?"), ")")
	if !strings.HasPrefix(t.rest, "(?") || !closed || strings.Trim(options, "cimnpqstwx") != "" {
		return false
	}
	t.rest = rest
	for _, option := range options {
		switch option {
		case 'i', 'c':
			t.Fold = option == 'i'
		case 'x', 't':
			t.Expanded = option == 'x'
		case 'q':
			literal = true
		default:
			t.LineStop, t.LineAnchor = strings.ContainsRune("mnp", option), strings.ContainsRune("mnw", option)
		}
	}
	return literal
}

func (t *translator) escape(inBracket bool) error {
	if len(t.rest) == 1 {
		return invalid(`invalid escape \ sequence`)
	}
	length, c := 2, t.rest[1]
	switch {
	case c == 's' && inBracket:
		t.out.WriteString(`[:space:]`)
	case c == 's':
		t.out.WriteString(`[[:space:]]`)
	case strings.IndexByte("dDSwWA", c) >= 0:
		t.out.WriteString(t.rest[:2])
	case c == 'm' || c == 'M' || c == 'y':
		t.out.WriteString(`\b`)
	case c == 'Y':
		t.out.WriteString(`\B`)
	case c == 'Z':
		t.out.WriteString(`\z`)
	case c == 'B':
		t.out.WriteString(`\\`)
	case c == 'e':
		t.out.WriteString(`\x1b`)
	case c >= '1' && c <= '9':
		return ErrUnsupported
	case (c|0x20)-'a' < 26 && strings.IndexByte("abfnrtvxuU", c) < 0:
		return invalid(`invalid escape \ sequence`)
	default:
		var text string
		text, length = syntax.Escape(t.rest)
		r, _ := utf8.DecodeRuneInString(text)
		fmt.Fprintf(&t.out, `\x{%x}`, r)
	}
	t.rest = t.rest[length:]
	return nil
}

func (t *translator) bracket() error {
	if t.take("[[:<:]]") || t.take("[[:>:]]") {
		t.out.WriteString(`\b`)
		return nil
	}
	t.take("[")
	t.out.WriteByte('[')
	negated := t.take("^")
	if negated {
		t.out.WriteByte('^')
	}
	if negated && t.LineStop {
		t.out.WriteString(`\n-\n`)
	}
	if t.take("]") {
		t.out.WriteString(`\]`)
	}
	for !t.take("]") {
		n := 1
		switch {
		case t.rest == "":
			return invalid("brackets [] not balanced")
		case t.rest[0] == '\\':
			if err := t.escape(true); err != nil {
				return err
			}
			continue
		case strings.HasPrefix(t.rest, "[:"):
			n = strings.Index(t.rest, ":]") + 2
		}
		t.out.WriteString(t.rest[:n])
		t.rest = t.rest[n:]
	}
	t.out.WriteByte(']')
	return nil
}
