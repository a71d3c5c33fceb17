package source

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

// An Insertion is text to add before a byte offset of the decoded text.
type Insertion struct {
	Offset int32
	Text   string
	// Replaces is the number of bytes of the decoded text, from Offset, that give way to Text.
	Replaces int32
}

// Insert applies insertions to the bytes that were given to [Decode]. Every
// byte that is not replaced is kept; the new text takes the file's encoding and
// its first line end. Insertions at one offset stay in their order.
func Insert(raw []byte, insertions []Insertion) []byte {
	insertions = slices.Clone(insertions)
	slices.SortStableFunc(insertions, func(a, b Insertion) int { return cmp.Compare(a.Offset, b.Offset) })
	e, at := detect(raw)
	lineEnd := firstLineEnd(e, raw[at:])
	var out []byte
	copied, offset := 0, 0
	advance := func(to int32) {
		for offset < int(to) && at < len(raw) {
			r, size := e.next(raw[at:])
			at += size
			offset += utf8.RuneLen(r)
		}
	}
	for _, insertion := range insertions {
		advance(insertion.Offset)
		out = append(out, raw[copied:at]...)
		advance(insertion.Offset + insertion.Replaces)
		copied = at
		for _, r := range insertion.Text {
			if r == '\n' {
				out = append(out, lineEnd...)
			} else {
				out = e.appendRune(out, r)
			}
		}
	}
	return append(out, raw[copied:]...)
}

func firstLineEnd(e encoding, raw []byte) []byte {
	for len(raw) > 0 {
		r, size := e.next(raw)
		if r == '\n' {
			return raw[:size]
		}
		raw = raw[size:]
	}
	return e.appendRune(nil, '\n')
}
