//go:build linux || darwin

package timeparallel

import "golang.org/x/sys/unix"

func threadSeconds() float64  { return seconds(unix.CLOCK_THREAD_CPUTIME_ID) }
func processSeconds() float64 { return seconds(unix.CLOCK_PROCESS_CPUTIME_ID) }

func seconds(clock int32) float64 {
	var t unix.Timespec
	_ = unix.ClockGettime(clock, &t) // both clocks always exist
	return float64(t.Nano()) / 1e9
}
