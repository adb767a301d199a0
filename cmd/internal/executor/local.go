package executor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
)

// An ending is how one try at a job went.
type ending struct {
	job  *job
	err  error
	lost bool // by no fault of its own
}

func (o *Options) runLocally(ctx context.Context, queue []*job, done func(int, error)) error {
	cores := o.Cores()
	threads := max(1, cores/len(queue))
	endings := make(chan ending)
	for running := 0; ; running-- {
		for ; running < cores && len(queue) > 0 && ctx.Err() == nil; running++ {
			go func(j *job) { endings <- try(ctx, j, threads) }(queue[0])
			queue = queue[1:]
		}
		if running == 0 {
			return ctx.Err()
		}
		switch end := <-endings; {
		case end.err != nil && ctx.Err() != nil:
		case end.lost && o.retry(end.job, end.err):
			queue = append(queue, end.job)
		default:
			done(end.job.index, end.err)
		}
	}
}

func try(ctx context.Context, j *job, threads int) ending {
	err := runProcess(ctx, j, threads)
	var exit *exec.ExitError
	switch {
	case j.finished():
		return ending{job: j}
	case err == nil:
		return ending{job: j, err: j.explain(errNoResult)}
	case errors.As(err, &exit):
		return ending{job: j, err: j.explain(err), lost: endedBySignal(exit.ExitCode())}
	}
	return ending{job: j, err: err}
}

// endedBySignal also knows the codes with which a program says that it obeyed SIGINT or SIGTERM.
func endedBySignal(code int) bool { return code == -1 || code == 128+2 || code == 128+15 }

func runProcess(ctx context.Context, j *job, threads int) error {
	if err := os.MkdirAll(j.Folder, 0o777); err != nil {
		return err
	}
	// The process inherits this lock. If it outlives its submitter, the next one waits here for
	// it, and neither wastes its work nor starts a twin in the same folder.
	stdout, err := awaitLock(ctx, j.file(StdoutFile))
	if err != nil {
		return err
	}
	defer stdout.Close()
	if j.finished() {
		return nil
	}
	if err := cmp.Or(stdout.Truncate(0), j.prepare()); err != nil {
		return err
	}
	stderr, err := os.Create(j.file(StderrFile))
	if err != nil {
		return err
	}
	defer stderr.Close()
	command := exec.CommandContext(ctx, j.Program, j.Args...)
	command.Stdout, command.Stderr = stdout, stderr
	// The user's own setting comes later, and so wins.
	command.Env = append([]string{fmt.Sprint("GOMAXPROCS=", threads)}, os.Environ()...)
	return command.Run()
}
