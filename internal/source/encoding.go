package source

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

type encoding uint8

const (
	utf8OrLegacy encoding = iota // UTF-8, and Windows-1252 for each byte that is not
	legacy                       // Windows-1252 throughout
	utf16Little
	utf16Big
)

func (e encoding) wide() bool { return e == utf16Little || e == utf16Big }

// detect returns the encoding of raw and the length of its byte-order mark.
func detect(raw []byte) (encoding, int) {
	switch {
	case bytes.HasPrefix(raw, []byte("\xef\xbb\xbf")):
		return utf8OrLegacy, 3
	case bytes.HasPrefix(raw, []byte("\xff\xfe")):
		return utf16Little, 2
	case bytes.HasPrefix(raw, []byte("\xfe\xff")):
		return utf16Big, 2
	}
	// Source text is mostly ASCII, which in UTF-16 has a zero in every other byte.
	var zeros [2]int
	sample := raw[:min(len(raw), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(sample) / 16; {
	case len(raw)%2 == 0 && zeros[1] > max(enough, 4*zeros[0]):
		return utf16Little, 0
	case len(raw)%2 == 0 && zeros[0] > max(enough, 4*zeros[1]):
		return utf16Big, 0
	case utf8.Valid(raw) || hasMultibyte(raw):
		return utf8OrLegacy, 0
	}
	return legacy, 0
}

func hasMultibyte(raw []byte) bool {
	for i, b := range raw {
		if b >= utf8.RuneSelf {
			if _, size := utf8.DecodeRune(raw[i:]); size > 1 {
				return true
			}
		}
	}
	return false
}

// next decodes the first character of raw. Every line end is one '\n'.
func (e encoding) next(raw []byte) (r rune, size int) {
	r, size = e.char(raw)
	if r != '\r' {
		return r, size
	}
	if size < len(raw) {
		if following, more := e.char(raw[size:]); following == '\n' {
			size += more
		}
	}
	return '\n', size
}

func (e encoding) char(raw []byte) (r rune, size int) {
	if !e.wide() {
		if r, size = utf8.DecodeRune(raw); r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		return r, size
	}
	if len(raw) < 2 {
		return utf8.RuneError, 1
	}
	r = e.unit(raw)
	if !utf16.IsSurrogate(r) {
		return r, 2
	}
	if len(raw) >= 4 {
		if pair := utf16.DecodeRune(r, e.unit(raw[2:])); pair != utf8.RuneError {
			return pair, 4
		}
	}
	return utf8.RuneError, 2
}

func (e encoding) unit(raw []byte) rune {
	if e == utf16Big {
		return rune(binary.BigEndian.Uint16(raw))
	}
	return rune(binary.LittleEndian.Uint16(raw))
}

func (e encoding) appendRune(out []byte, r rune) []byte {
	if b, known := charmap.Windows1252.EncodeRune(r); known && e == legacy {
		return append(out, b)
	}
	if !e.wide() {
		return utf8.AppendRune(out, r)
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	if e == utf16Big {
		order = binary.BigEndian
	}
	for _, unit := range utf16.AppendRune(nil, r) {
		out = order.AppendUint16(out, unit)
	}
	return out
}
