// Package plural words counts.
package plural

import "fmt"

// Of returns "1 run" or "2 runs", for a noun whose plural adds an s.
func Of(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
