package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// JSON writes a document, indented. Like the other writers here, it leaves a
// failed write for w to remember, as a [bufio.Writer] does.
func JSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(controlEscaper{w})
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// A controlEscaper escapes the characters that JSON may hold raw but that a
// terminal would obey. The encoder writes a whole document at a time.
type controlEscaper struct{ io.Writer }

func (e controlEscaper) Write(text []byte) (int, error) {
	for rest := text; ; {
		plain := bytes.IndexFunc(rest, func(r rune) bool { return r > '~' && unicode.In(r, unicode.Cc, unicode.Cf) })
		if plain < 0 {
			_, _ = e.Writer.Write(rest)
			return len(text), nil
		}
		_, _ = e.Writer.Write(rest[:plain])
		r, size := utf8.DecodeRune(rest[plain:])
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(e.Writer, `\u%04x`, unit)
		}
		rest = rest[plain+size:]
	}
}
