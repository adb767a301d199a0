// Package whole writes files that appear complete or not at all.
package whole

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path with what write produces. After an error
// the old file, if any, is untouched.
func WriteFile(path string, write func(io.Writer) error) error {
	err := replace(path, write)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err // its path is the draft's, which means nothing to the user
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func replace(path string, write func(io.Writer) error) error {
	// Renaming would put a file in place of a device, a pipe or a link to one.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		target, err := os.Create(path)
		if err != nil {
			return err
		}
		return fill(target, write)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-*")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if err := fill(draft, write); err != nil {
		return err
	}
	if err := os.Chmod(draft.Name(), 0o644); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(file)
	err := write(buffered)
	if err == nil {
		err = buffered.Flush()
	}
	return errors.Join(err, file.Close())
}
