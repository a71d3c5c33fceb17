package source

import (
	"iter"
	"strings"
)

// Names longer than this get no suggestion, which bounds the work.
const longestSuggested = 64

// Nearest returns the candidate that name is most likely a misspelling of, or
// "" if none is close. The order of the candidates does not matter.
func Nearest(name string, candidates iter.Seq[string]) string {
	wanted := []rune(strings.ToLower(name))
	if len(wanted) > longestSuggested {
		return ""
	}
	best, least := "", min((len(wanted)+1)/3, 3)
	for candidate := range candidates {
		other := []rune(strings.ToLower(candidate))
		if candidate == name || max(len(other)-len(wanted), len(wanted)-len(other)) > least {
			continue
		}
		if d := distance(wanted, other); d < least || d == least && (best == "" || candidate < best) {
			best, least = candidate, d
		}
	}
	return best
}

// DidYouMean returns "; did you mean NAME?" to end a message with, or "".
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
