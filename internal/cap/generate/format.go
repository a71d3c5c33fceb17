package generate

import (
	"regexp"
	"strings"
)

var comment = regexp.MustCompile(`//.*`)

// Format lays out a program that has no strings with a statement on each line,
// and drops its line comments.
func Format(text string) string {
	text = strings.Join(strings.Fields(comment.ReplaceAllString(text, "")), " ")
	var out, line strings.Builder
	parentheses := []int{0} // those open, for each brace that is
	flush := func() {
		if s := strings.TrimSpace(line.String()); s != "" {
			out.WriteString(strings.Repeat("  ", len(parentheses)-1) + s + "\n")
		}
		line.Reset()
	}
	for i := range len(text) {
		open, rest := &parentheses[len(parentheses)-1], strings.TrimLeft(text[i+1:], " ")
		if text[i] == '}' {
			flush()
			parentheses = parentheses[:len(parentheses)-1]
		}
		line.WriteByte(text[i])
		switch text[i] {
		case '(':
			*open++
		case ')':
			*open--
		case '{':
			flush()
			parentheses = append(parentheses, 0)
		case ';':
			if *open == 0 {
				flush()
			}
		case '}':
			if parentheses[len(parentheses)-1] == 0 && !strings.HasPrefix(rest, "else") && !strings.HasPrefix(rest, ";") {
				flush()
			}
		}
	}
	flush()
	return out.String()
}
