//go:build slurm && unix

package executor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ns2go/cmd/internal/executor/slurmtest"
)

func TestSlurm(t *testing.T) {
	slurmtest.Start(t)

	t.Run("more tasks than an array holds", func(t *testing.T) {
		home := t.TempDir()
		tasks := []Task{
			shellTask(home, "fails", "echo no such file >&2; exit 3"),
			shellTask(home, "it's $(here) %j", `finish "$@"`, awkwardWords...),
			shellTask(home, "options", `finish $(squeue --noheader --job $SLURM_JOB_ID --format="%P %l %m %k" | head -1)`),
			shellTask(home, "cancelled once", `[ -e hit ] || { touch hit; scancel ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; sleep 60; }; finish`),
		}
		for len(tasks) <= slurmtest.ArrayLimit+1 {
			tasks = append(tasks, shellTask(home, fmt.Sprint(len(tasks)), "finish"))
		}
		o := Options{Executor: "slurm", Retries: 1, Partition: "other", Time: "7", Mem: "50M", Sbatch: []string{"--comment=hello"}}
		for i, err := range runAll(t, o, home, tasks...) {
			wantEnding, wantStarts := "<nil>", 1
			switch i {
			case 0:
				wantEnding = "FAILED on Slurm: no such file"
			case 3:
				wantStarts = 2
			}
			if fmt.Sprint(err) != wantEnding || starts(tasks[i]) != wantStarts {
				t.Errorf("task %d ended with %v after %d starts", i, err, starts(tasks[i]))
			}
		}
		for i, want := range map[int]string{1: strings.Join(awkwardWords, "|") + "|", 2: "other|7:00|50M|hello|"} {
			if got, _ := os.ReadFile(tasks[i].Result); string(got) != want {
				t.Errorf("task %d wrote %q, want %q", i, got, want)
			}
		}
		if left, _ := filepath.Glob(filepath.Join(home, LedgerFolder, "*.json")); len(left) > 0 {
			t.Errorf("still on record: %v", left)
		}
	})

	t.Run("an interrupt empties the queue", func(t *testing.T) {
		home := t.TempDir()
		tasks := []Task{shellTask(home, "running", "exec sleep 600"), shellTask(home, "pending", "exec sleep 600")}
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() {
			ended <- (&Options{Executor: "slurm", Jobs: 1}).Run(ctx, home, tasks, func(i int, err error) {
				t.Errorf("task %d ended with %v", i, err)
			})
		}()
		slurmtest.Await(t, "a task runs", func() bool { return starts(tasks[0]) == 1 })
		cancel()
		if err := <-ended; !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
		slurmtest.Await(t, "the queue is empty", func() bool { return len(slurmtest.Ask(t, "squeue", "--noheader")) == 0 })
		if starts(tasks[1]) != 0 {
			t.Error("two tasks ran, with a limit of one")
		}
	})

	t.Run("a refusal is passed on", func(t *testing.T) {
		home := t.TempDir()
		o := Options{Executor: "slurm", Partition: "missing"}
		err := o.Run(t.Context(), home, []Task{shellTask(home, "task", "finish")}, func(int, error) {})
		if err == nil || !strings.Contains(err.Error(), "invalid partition") {
			t.Error(err)
		}
	})
}
