// Package outputs compares the files that two runs of a scenario wrote.
package outputs

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// names lists what a run left in dir: everything but the scripts.
func names(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var found []string
	for _, e := range entries {
		if filepath.Ext(e.Name()) != ".tcl" {
			found = append(found, e.Name())
		}
	}
	return found, err
}

// Digest gives the name, size and abridged SHA-256 of each output in dir, on one line.
func Digest(dir string) (string, error) {
	files, err := names(dir)
	if err != nil {
		return "", err
	}
	var parts []string
	for _, name := range files {
		f, err := os.Open(filepath.Join(dir, name))
		if err != nil {
			return "", err
		}
		hash := sha256.New()
		size, err := io.Copy(hash, f)
		if err := errors.Join(err, f.Close()); err != nil {
			return "", err
		}
		parts = append(parts, fmt.Sprintf("%s %d %x", name, size, hash.Sum(nil)[:12]))
	}
	return strings.Join(parts, " "), nil
}

// Compare returns an error that shows the first line in which the outputs in two folders differ.
func Compare(wantDir, gotDir string) error { return compare(wantDir, gotDir, bytes.Equal) }

// CompareButForAddresses is Compare, passing over the memory addresses that ns-2's DSR can print.
func CompareButForAddresses(wantDir, gotDir string) error {
	return compare(wantDir, gotDir, func(a, b []byte) bool { return bytes.Equal(a, b) || sameButForAddresses(a, b) })
}

func compare(wantDir, gotDir string, same func(a, b []byte) bool) error {
	want, err := names(wantDir)
	if err != nil {
		return err
	}
	got, err := names(gotDir)
	if err != nil {
		return err
	}
	if !slices.Equal(want, got) {
		return fmt.Errorf("wrote %v, want %v", got, want)
	}
	for _, name := range want {
		if err := compareFiles(filepath.Join(wantDir, name), filepath.Join(gotDir, name), same); err != nil {
			return err
		}
	}
	return nil
}

// addressesLine is the one line in which ns-2 prints memory addresses, which change from run to run.
var addressesLine = regexp.MustCompile(`^(SDFU .* dumping maximally nested error \d+  )-?\d+ -> -?\d+\n$`)

func sameButForAddresses(a, b []byte) bool {
	x, y := addressesLine.FindSubmatch(a), addressesLine.FindSubmatch(b)
	return x != nil && y != nil && bytes.Equal(x[1], y[1])
}

func compareFiles(wantPath, gotPath string, same func(a, b []byte) bool) error {
	wantFile, err := os.Open(wantPath)
	if err != nil {
		return err
	}
	defer wantFile.Close()
	gotFile, err := os.Open(gotPath)
	if err != nil {
		return err
	}
	defer gotFile.Close()

	const longestLine = 1 << 20
	want, got := bufio.NewReaderSize(wantFile, longestLine), bufio.NewReaderSize(gotFile, longestLine)
	for line := 1; ; line++ {
		a, wantErr := want.ReadSlice('\n')
		b, gotErr := got.ReadSlice('\n')
		switch {
		case !same(a, b):
			return fmt.Errorf("%s:%d differs\nwant %q\ngot  %q", filepath.Base(wantPath), line, a, b)
		case errors.Is(wantErr, io.EOF) && errors.Is(gotErr, io.EOF):
			return nil
		case wantErr != nil || gotErr != nil:
			return errors.Join(wantErr, gotErr)
		}
	}
}
