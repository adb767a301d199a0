package partition

import (
	"fmt"
	"time"
)

// Stats say what a partitioned run has done.
type Stats struct {
	// Waves are the rounds that ended at a crossing or a barrier; under the interval method, all.
	Waves uint64
	// Checkpoints are the rounds that ended only to let go of records and snapshots.
	Checkpoints uint64
	Backtracks  uint64
	Crossings   uint64
	// Barriers are the events of no node: a script's callbacks and planned moves.
	Barriers uint64

	// These are shares of the wall time of an average partition. Synchronising is all of the time
	// in which it was not running or being restored.
	Synchronising, Saving, Restoring, Replaying float64

	wall, restoring time.Duration
}

// Stats returns the totals so far.
func (r *Runner) Stats() Stats {
	s := r.stats
	if s.wall == 0 {
		return s
	}
	total := float64(s.wall) * float64(len(r.lanes))
	s.Restoring = float64(s.restoring) / total
	s.Synchronising = 1 - s.Restoring
	for _, l := range r.lanes {
		s.Synchronising -= float64(l.busy) / total
		s.Saving += float64(l.saving) / total
		s.Replaying += float64(l.replaying) / total
	}
	return s
}

func (s Stats) String() string {
	return fmt.Sprintf("%d waves, %d checkpoints, %d backtracks, %d crossings, %d barriers\n"+
		"time: %.1f%% synchronising, %.1f%% saving, %.1f%% restoring, %.1f%% replaying",
		s.Waves, s.Checkpoints, s.Backtracks, s.Crossings, s.Barriers,
		100*s.Synchronising, 100*s.Saving, 100*s.Restoring, 100*s.Replaying)
}
