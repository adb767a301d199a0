package tcl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"ns2go/tcl/textin"
)

// Source evaluates a script file in the current frame. It reads and runs one
// command at a time, so the file's size does not matter. Messages call the file path.
func (in *Interp) Source(path string) (*Value, error) {
	return in.guard(func() (*Value, error) { return in.sourceFile(path) })
}

// SourceReader is Source for a script read from r; name stands for it in messages.
func (in *Interp) SourceReader(name string, r io.Reader) (*Value, error) {
	return in.guard(func() (*Value, error) { return in.source(name, r) })
}

// ReadScript returns the decoded text of a script file.
func (in *Interp) ReadScript(path string) (Script, error) {
	f, err := os.Open(in.locatePath(path, false))
	if err != nil {
		return Script{}, errReading(path, err)
	}
	defer f.Close()
	text, err := io.ReadAll(textin.NewReader(f))
	if err != nil {
		return Script{}, errReading(path, err)
	}
	return Script{string(text), Pos{path, 1}}, nil
}

func errReading(path string, err error) error {
	return &osError{fmt.Sprintf("couldn't read file \"%s\"", path), err}
}

func cmdSource(in *Interp, args []*Value) (*Value, error) {
	// The encoding is detected, whatever the script says.
	if len(args) != 1 && (len(args) != 3 || args[0].String() != "-encoding") {
		return nil, WrongArgs("source ?-encoding name? fileName")
	}
	return in.sourceFile(args[len(args)-1].String())
}

func (in *Interp) sourceFile(path string) (*Value, error) {
	f, err := os.Open(in.locatePath(path, false))
	if err != nil {
		return nil, errReading(path, err)
	}
	defer f.Close()
	return in.source(path, f)
}

func (in *Interp) source(name string, r io.Reader) (*Value, error) {
	if in.sources == maxSourceDepth {
		return nil, errTooDeep()
	}
	outer := in.script
	in.script = name
	in.sources++
	defer func() { in.script = outer; in.sources-- }()
	v, err := in.evalStream("", in.placeOf(Pos{name, 1}), textin.NewReader(r))
	if err == nil {
		return v, nil
	}
	in.noteCaller(err)
	if j := asJump(err); j != nil && j.level > 0 {
		return leaveProc(err)
	}
	return nil, err
}

// A stream evaluates text while parsing it, and keeps nothing of a command once it has run.
type stream struct {
	parser
	input *textin.Reader // nil once all of the text is in src
}

// evalStream evaluates text and then whatever input holds.
func (in *Interp) evalStream(text string, at place, input *textin.Reader) (*Value, error) {
	if in.depth >= maxEvalDepth {
		return nil, errTooDeep()
	}
	st := in.newStream()
	st.reset(text, at)
	st.input = input
	in.depth++
	v, err := in.drain(st)
	in.depth--
	st.src, st.input = "", nil
	in.idleStreams = append(in.idleStreams, st)
	return v, err
}

func (in *Interp) newStream() *stream {
	if n := len(in.idleStreams); n > 0 {
		st := in.idleStreams[n-1]
		in.idleStreams = in.idleStreams[:n-1]
		return st
	}
	if in.literals == nil {
		in.literals = new(literalCache)
	}
	return &stream{parser: parser{literals: in.literals}}
}

func (p *parser) reset(src string, at place) {
	p.src, p.at, p.i, p.counted, p.depth, p.err = src, at, 0, 0, 0, nil
	p.wordStack, p.partStack = p.wordStack[:0], p.partStack[:0]
}

func (in *Interp) drain(st *stream) (result *Value, err error) {
	isFile := st.input != nil
	var s statement
	for {
		if err := in.interrupted(); err != nil {
			return nil, err
		}
		found, err := st.next(&s)
		if err != nil {
			at := in.position(st.at)
			return nil, &Error{Pos: at, Err: errReading(at.File, err)}
		}
		length, canGoOn := len(s.text), true
		switch {
		case st.err != nil:
			broken := st.err
			st.err, st.depth = nil, 0
			result, length, canGoOn, err = in.evalBroken(broken, st.src[s.offset:], s.at)
			st.at, st.counted = s.at, s.offset
		case !found:
			return result, nil
		case s.suspect:
			result, length, err = in.evalSuspect(&s, st.src[s.offset:])
			st.at, st.counted = s.at, s.offset
		default:
			result, err = in.evalStatement(&s)
		}
		if err != nil && isFile {
			err = in.offerRecovery(err)
		}
		if err != nil || !canGoOn {
			return nil, err
		}
		st.i = s.offset + length
	}
}

func (in *Interp) offerRecovery(err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok || in.Hooks.Recover == nil || in.catching > 0 || in.interrupted() != nil {
		return err
	}
	return in.Hooks.Recover(e)
}

// next parses the next command, reading as much input as it takes.
func (st *stream) next(s *statement) (found bool, err error) {
	const mendingLookahead = 64 << 10
	for {
		st.wordArena, st.partArena = st.wordArena[:0], st.partArena[:0]
		start, counted, at := st.i, st.counted, st.at
		found = st.statement(s, false)
		switch doubtful := st.err != nil || found && s.suspect; {
		case st.input == nil:
			return found, nil
		case doubtful && len(st.src)-st.i < mendingLookahead, st.err != nil && st.err.incomplete:
		case st.i < len(st.src):
			return found, nil
		case !found && !strings.HasSuffix(st.src, "\\\n"):
			start = len(st.src)
		}
		if len(st.src)-start > maxValueBytes {
			if st.err != nil {
				return false, nil
			}
			return false, fmt.Errorf("command too long: the limit is %d MiB", maxValueBytes>>20)
		}
		st.i, st.counted, st.at = start, counted, at
		if err := st.refill(); err != nil {
			return false, err
		}
	}
}

// refill drops what has been parsed and at least doubles the rest, so that
// parsing a long command again and again takes linear time in all.
func (st *stream) refill() error {
	st.reset(st.src[st.i:], st.here())
	pieces := []string{st.src}
	for size := 0; size <= len(st.src) && len(st.src)+size <= maxValueBytes; {
		lines, err := st.input.Lines()
		if errors.Is(err, io.EOF) {
			st.input = nil
			break
		}
		if err != nil {
			return err
		}
		pieces, size = append(pieces, lines), size+len(lines)
	}
	if pieces[0] == "" {
		pieces = pieces[1:]
	}
	st.src = strings.Join(pieces, "")
	return nil
}
