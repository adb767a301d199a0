package executor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"
)

// LockFile is the file that Lock makes.
const LockFile = ".lock"

var errLocked = errors.New("locked")

// Lock makes a folder if need be, and keeps other callers of Lock out of it until the result is
// closed or the process ends.
func Lock(folder string) (io.Closer, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	// A process that has just been killed may take a moment to let go.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	file, err := awaitLock(ctx, filepath.Join(folder, LockFile))
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("%s is in use by another ns2go", folder)
	}
	return file, err
}

// awaitLock opens a file for writing once no other process has it locked. The lock lasts until
// the file is closed, also by every child process that was given it.
func awaitLock(ctx context.Context, path string) (*os.File, error) {
	for {
		file, err := openLocked(path)
		if !errors.Is(err, errLocked) {
			return file, err
		}
		if err := sleep(ctx, 20*time.Millisecond); err != nil {
			return nil, err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
