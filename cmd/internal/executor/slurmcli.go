package executor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// This file is all that knows Slurm's command-line programs.

func slurmCommand(ctx context.Context, program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, args...)
	// These variables hold a user's standing filters, which would hide our jobs.
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_")
	})
	return command
}

func askSlurm(ctx context.Context, program string, args ...string) (string, error) {
	out, err := slurmCommand(ctx, program, args...).Output()
	var exit *exec.ExitError
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("--executor slurm needs Slurm's %s, which is not on the PATH", program)
	case errors.As(err, &exit):
		return "", fmt.Errorf("%s: %w: %s", program, err, strings.TrimSpace(string(exit.Stderr)))
	}
	return string(out), err
}

// arrayLimit returns the most tasks that we put in one job array.
func arrayLimit(ctx context.Context) (int, error) {
	config, err := askSlurm(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	limit := parseArrayLimit(config)
	if limit == 0 {
		return 0, errors.New("this Slurm cluster has job arrays turned off")
	}
	return limit, nil
}

func parseArrayLimit(config string) int {
	limit := 2000 // keeps the batch script well under Slurm's 4 MB
	words := strings.FieldsFunc(config, func(c rune) bool { return strings.ContainsRune("=, \n", c) })
	for i := 1; i < len(words); i++ {
		if words[i-1] == "MaxArraySize" || words[i-1] == "max_array_tasks" {
			if n, err := strconv.Atoi(words[i]); err == nil {
				limit = min(limit, n)
			}
		}
	}
	return limit
}

// A place is one task of a job array.
type place struct {
	array string // its job name
	index int
}

// A state is Slurm's word for how a task stands; it is empty for one that Slurm does not list.
type state string

// lost reports an end that says nothing about the task itself.
func (s state) lost() bool {
	return slices.Contains([]state{"", "CANCELLED", "NODE_FAIL", "BOOT_FAIL", "PREEMPTED", "REVOKED"}, s)
}

// failed reports an end that another try would only repeat.
func (s state) failed() bool {
	return slices.Contains([]state{"FAILED", "TIMEOUT", "DEADLINE", "OUT_OF_MEMORY"}, s)
}

func (s state) active() bool { return !s.lost() && !s.failed() && s != "COMPLETED" }

func (s state) Error() string {
	switch s {
	case "":
		return "gone from Slurm's queue"
	case "TIMEOUT":
		return "out of time on Slurm (raise --time)"
	case "OUT_OF_MEMORY":
		return "out of memory on Slurm (raise --mem)"
	}
	return string(s) + " on Slurm"
}

func queueStates(ctx context.Context, arrays []*array) (map[place]state, error) {
	states := map[place]state{}
	if len(arrays) == 0 {
		return states, nil
	}
	names := make([]string, len(arrays))
	for i, a := range arrays {
		names[i] = a.name
	}
	listing, err := askSlurm(ctx, "squeue", "--noheader", "--all", "--array", "--states=all",
		"--name="+strings.Join(names, ","), "--format=%j %K %T")
	for line := range strings.Lines(listing) {
		if words := strings.Fields(line); len(words) == 3 {
			for _, index := range parseIndices(words[1]) {
				states[place{words[0], index}] = state(words[2])
			}
		}
	}
	return states, err
}

// parseIndices reads a list such as "3" or "0-2,5%4", which squeue gives for tasks that ended
// together before any of them had started.
func parseIndices(list string) (indices []int) {
	list, _, _ = strings.Cut(list, "%")
	for span := range strings.SplitSeq(list, ",") {
		from, to, isRange := strings.Cut(span, "-")
		if !isRange {
			to = from
		}
		first, err1 := strconv.Atoi(from)
		last, err2 := strconv.Atoi(to)
		for i := first; err1 == nil && err2 == nil && i <= last; i++ {
			indices = append(indices, i)
		}
	}
	return indices
}

func (o *Options) sbatchArgs(a *array, script string) []string {
	indices := fmt.Sprintf("--array=0-%d", len(a.Folders)-1)
	if o.Jobs > 0 {
		indices += fmt.Sprintf("%%%d", o.Jobs)
	}
	args := []string{"--output=/dev/null"}
	for _, option := range [][2]string{{"--partition=", o.Partition}, {"--time=", o.Time}, {"--mem=", o.Mem}} {
		if option[1] != "" {
			args = append(args, option[0]+option[1])
		}
	}
	// The name and indices come last, so that no option of the user's can replace them.
	return append(append(args, o.Sbatch...), "--job-name="+a.name, indices, script)
}

// batchScript ends in exec, so that Slurm sees the task's own exit status.
func batchScript(folders []string) string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n")
	for i, folder := range folders {
		fmt.Fprintf(&script, "%d) cd %s ;;\n", i, Quote(folder))
	}
	fmt.Fprintf(&script, "esac || exit 1\nexport GOMAXPROCS=\"${SLURM_CPUS_PER_TASK:-1}\"\nexec /bin/sh %s >%s 2>%s\n",
		CommandFile, StdoutFile, StderrFile)
	return script.String()
}
