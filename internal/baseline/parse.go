package baseline

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const rewrite = "write it with check --write-baseline"

// A baseline with the marks of a merge conflict in it may still be replaced.
var looksLikeBaseline = regexp.MustCompile(`^\s*\{\s*"version"\s*:\s*\d+\s*,\s*"findings"\s*:`).MatchString

func parse(file *facts.File) ([]result.Identity, error) {
	start := source.At(file, 0, 0)
	if strings.TrimSpace(file.Text) == "" {
		return nil, source.Errorf(start, "the baseline is empty; %s", rewrite)
	}
	text := plainSpaces(file.Text)
	// Another version may have another shape, so the version is read first.
	var header struct {
		Version *int            `json:"version"`
		Claims  json.RawMessage `json:"claims"`
	}
	if err := json.Unmarshal(text, &header); err != nil {
		return nil, locate(file, err)
	}
	switch {
	case header.Version == nil:
		return nil, source.Errorf(start, "not a baseline: it has no version; %s", rewrite)
	case *header.Version != version:
		at := max(0, strings.Index(file.Text, `"version"`))
		return nil, source.Errorf(source.At(file, at, at), "the baseline has version %d, and this atomvet reads version %d", *header.Version, version)
	case header.Claims != nil:
		return nil, source.Errorf(start, "not a baseline but a report; %s", rewrite)
	}
	var d document
	if err := json.Unmarshal(text, &d); err != nil {
		return nil, locate(file, err)
	}
	if d.Findings == nil {
		return nil, source.Errorf(start, "not a baseline: it has no list of findings; %s", rewrite)
	}
	for i := range d.Findings {
		id := &d.Findings[i]
		if id.Rule == "" || id.File == "" {
			return nil, source.Errorf(start, "finding %d of the baseline has no rule or no file; %s", i+1, rewrite)
		}
		id.Subject, id.Context = strings.Join(strings.Fields(id.Subject), " "), strings.Join(strings.Fields(id.Context), " ")
	}
	return d.Findings, nil
}

// plainSpaces turns no-break spaces outside strings into plain ones, byte for
// byte, so that offsets stay right.
func plainSpaces(text string) []byte {
	plain := []byte(text)
	inString, escaped := false, false
	for at, r := range text {
		switch {
		case escaped:
			escaped = false
		case r == '"':
			inString = !inString
		case inString:
			escaped = r == '\\'
		case unicode.Is(unicode.Zs, r):
			copy(plain[at:], strings.Repeat(" ", utf8.RuneLen(r)))
		}
	}
	return plain
}

func locate(file *facts.File, err error) error {
	offset, message := 0, err.Error()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = min(max(int(syntax.Offset)-1, 0), len(file.Text)-1)
		if r, size := utf8.DecodeRuneInString(file.Text[offset:]); size > 1 {
			message = fmt.Sprintf("unexpected %c (%U)", r, r)
		}
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = min(max(int(wrong.Offset)-1, 0), len(file.Text)-1)
		message = cmp.Or(wrong.Field, "the file") + " cannot be a JSON " + wrong.Value
	}
	return source.Errorf(source.At(file, offset, offset), "not a baseline: %s", message)
}
