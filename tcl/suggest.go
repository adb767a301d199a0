package tcl

import "strings"

// Suggest returns the candidate that name is most likely a misspelling of, or
// "" if none is close. The order of the candidates does not matter.
func Suggest(name string, candidates []string) string {
	const longestName = 100
	if len(name) > longestName {
		return ""
	}
	folded := strings.ToLower(name)
	best, bestDistance := "", min((len(name)+1)/4, 3)
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); candidate == name || max(gap, -gap) > bestDistance {
			continue
		}
		d := editDistance(folded, strings.ToLower(candidate))
		if d < bestDistance || d == bestDistance && (best == "" || candidate < best) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	before, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		before, previous, row = previous, row, before
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := previous[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

func didYouMean(name string, candidates []string) string {
	if near := Suggest(name, candidates); near != "" {
		return "did you mean " + near + "?"
	}
	return ""
}
