package tcl

import (
	"io"
	"os"
	"path/filepath"
)

// Source evaluates a script file in the current frame, command by command.
func (in *Interp) Source(path string) (*Value, error) {
	full := path
	if !filepath.IsAbs(path) {
		full = filepath.Join(in.dir, path)
	}
	f, err := os.Open(full)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return in.SourceReader(path, f)
}

// SourceReader is Source for a script read from r; name stands for it in messages.
func (in *Interp) SourceReader(name string, r io.Reader) (*Value, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return in.Run(Script{string(text), Pos{name, 1}})
}

// A Pipeline is the programs that one exec or open would start.
type Pipeline struct {
	Commands   [][]string // each program with its arguments, without redirections
	Background bool       // ends with &
}
