// Package source turns the files that people save into text, and reports
// mistakes in them.
//
// It accepts UTF-8 and UTF-16 with or without a byte-order mark, any of the
// three line ends, and Windows-1252 for bytes that are not UTF-8. It knows no
// language: CAP, YAML, rule and baseline files all come through here.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/atomvet/atomvet/facts"
)

// MaxFileSize is the size in bytes of the largest file that is accepted.
const MaxFileSize = 128 << 20

// ReadFile returns the bytes of a file, or an error that names it and the cause.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	defer func() { _ = f.Close() }()
	return Read(path, f)
}

// Read is [ReadFile] for a stream. It stops at the size limit.
func Read(name string, r io.Reader) ([]byte, error) {
	raw, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return nil, readError(name, err)
	}
	return raw, checkSize(name, raw)
}

// Load reads and decodes a file.
func Load(path string) (*facts.File, error) {
	raw, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, raw)
}

func readError(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", Printable(name), err)
}

func checkSize(name string, raw []byte) error {
	if len(raw) > MaxFileSize {
		return fmt.Errorf("%s: the file is larger than the limit of %d MiB", Printable(name), MaxFileSize>>20)
	}
	return nil
}

// Decode returns the text of a file as UTF-8, with "\n" for every line end.
func Decode(name string, raw []byte) (*facts.File, error) {
	if err := checkSize(name, raw); err != nil {
		return nil, err
	}
	encoding, start := detect(raw)
	file := &facts.File{Name: name, Text: decodeText(encoding, raw[start:])}
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		file.Text = file.Text[:at]
		return nil, Errorf(At(file, at, at), "a NUL character: this is not a text file in UTF-8, UTF-16 or Windows-1252")
	}
	return file, nil
}

func decodeText(e encoding, raw []byte) string {
	if !e.wide() && bytes.IndexByte(raw, '\r') < 0 && utf8.Valid(raw) {
		return string(raw)
	}
	var text strings.Builder
	text.Grow(len(raw))
	for len(raw) > 0 {
		r, size := e.next(raw)
		text.WriteRune(r)
		raw = raw[size:]
	}
	return text.String()
}

// At returns the span of a range of bytes.
func At(file *facts.File, start, end int) facts.Span {
	return facts.Span{File: file, Start: int32(start), End: int32(end)}
}
