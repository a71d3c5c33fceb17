package result

import "strings"

// An identity holds no more of a line than this many bytes.
const longestIdentityText = 200

// An Identity tells a finding from others without its line number, so that it
// stays the same when code moves or is indented anew.
type Identity struct {
	Rule     string `json:"rule"`
	File     string `json:"file"`
	Function string `json:"function"`
	Subject  string `json:"subject"` // the source that the finding is reported at
	Context  string `json:"context"` // the whole of that line
}

// Identity returns the finding's identity, with its file called by the given name.
func (f *Finding) Identity(file string) Identity {
	id := Identity{Rule: f.Rule, File: file, Function: f.Function}
	if f.Span.File != nil {
		id.Subject, id.Context = squeeze(f.Span.Text()), squeeze(f.Span.File.Line(f.Line))
	}
	return id
}

// squeeze returns the first line of a text with each run of white space as one space.
func squeeze(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	line = strings.Join(strings.Fields(line[:min(len(line), 10*longestIdentityText)]), " ")
	return strings.ToValidUTF8(line[:min(len(line), longestIdentityText)], "")
}
