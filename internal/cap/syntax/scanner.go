package syntax

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// A scanner holds the current token of one file.
type scanner struct {
	file     *facts.File
	text     string
	symbols  symbolTable
	errs     *source.Errors
	comments []facts.Span

	token       Token
	start, end  int
	previousEnd int
	symbol      *symbol // of a name or keyword
	number      int64
}

func (s *scanner) here() facts.Span { return source.At(s.file, s.start, s.end) }

// since covers the tokens from an offset up to the current one.
func (s *scanner) since(start int) facts.Span {
	return source.At(s.file, start, max(start, s.previousEnd))
}

func (s *scanner) bad(format string, args ...any) Token {
	s.errs.Addf(s.here(), format, args...)
	return tokBad
}

func (s *scanner) scan() {
	s.previousEnd = s.end
	s.skipBlanks()
	s.start = s.end
	if s.end == len(s.text) || s.errs.Full() {
		s.token = tokEOF
		return
	}
	switch c := s.text[s.end]; {
	case '0' <= c && c <= '9':
		s.token = s.scanNumber()
	case c == '"':
		s.token = s.scanString()
	case s.wordEnd(s.end) > s.end:
		s.token = s.scanWord()
	default:
		s.token = s.scanOperator()
	}
}

func (s *scanner) skipBlanks() {
	for s.end < len(s.text) {
		switch c := s.text[s.end]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			s.end++
		case c == '/' && s.skipComment():
		case c < utf8.RuneSelf:
			return
		default:
			r, size := utf8.DecodeRuneInString(s.text[s.end:])
			if !unicode.IsSpace(r) && r != '\ufeff' {
				return
			}
			s.end += size
		}
	}
}

func (s *scanner) skipComment() bool {
	rest, start := s.text[s.end:], s.end
	switch {
	case strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		s.end += len(line)
	case strings.HasPrefix(rest, "/*"):
		_, after, closed := strings.Cut(rest[2:], "*/")
		if s.end = len(s.text) - len(after); !closed {
			s.errs.Addf(source.At(s.file, start, start+2), "this comment is never closed with */")
		}
	default:
		return false
	}
	s.comments = append(s.comments, source.At(s.file, start, s.end))
	return true
}

// wordEnd returns the end of the letters and digits that start at an offset.
func (s *scanner) wordEnd(at int) int {
	for at < len(s.text) {
		c := s.text[at]
		if 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' {
			at++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(s.text[at:])
		if !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			break
		}
		at += size
	}
	return at
}

func (s *scanner) scanWord() Token {
	s.end = s.wordEnd(s.end)
	s.symbol = s.symbols.intern(s.text[s.start:s.end])
	for s.end < len(s.text) && s.text[s.end] == '-' {
		end := s.wordEnd(s.end + 1)
		longer := s.symbols[strings.ReplaceAll(s.text[s.start:end], "_", "-")]
		if longer == nil {
			break
		}
		s.symbol, s.end = longer, end
	}
	return s.symbol.token
}

func (s *scanner) scanNumber() Token {
	s.end = s.wordEnd(s.end)
	digits, base, bits := s.text[s.start:s.end], 10, 63
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits, base, bits = digits[2:], 16, 64
	}
	n, err := strconv.ParseUint(digits, base, bits)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return s.bad("this number does not fit in 64 bits")
	case err != nil:
		return s.bad("malformed number: write it in decimal, or in hexadecimal after 0x")
	}
	s.number = int64(n)
	return tokNumber
}

func (s *scanner) scanString() Token {
	for s.end++; s.end < len(s.text) && s.text[s.end] != '\n'; s.end++ {
		if s.text[s.end] == '"' {
			s.end++
			return tokString
		}
		if s.text[s.end] == '\\' && s.end+1 < len(s.text) && s.text[s.end+1] != '\n' {
			s.end++
		}
	}
	return s.bad("this string is not closed on its line")
}

// operators lists the operators and punctuation by first byte, longest first.
var operators = func() (table [256][]Token) {
	for _, length := range []int{2, 1} {
		for t := Or; t <= tokHash; t++ {
			if text := t.String(); len(text) == length {
				table[text[0]] = append(table[text[0]], t)
			}
		}
	}
	return table
}()

func (s *scanner) scanOperator() Token {
	rest := s.text[s.end:]
	for _, t := range operators[rest[0]] {
		if text := t.String(); len(text) == 1 || strings.HasPrefix(rest, text) {
			s.end += len(text)
			return t
		}
	}
	r, size := utf8.DecodeRuneInString(rest)
	s.end += size
	return s.bad("unexpected character %s", describeRune(r))
}

// lookalikes gives the CAP for characters that come with text pasted from a paper.
var lookalikes = map[rune]string{
	'“': `"`, '”': `"`, '„': `"`, '‘': `"`, '’': `"`, '\'': `"`,
	'−': "-", '–': "-", '—': "-", '‐': "-", '‑': "-",
	'≠': "!=", '≤': "<=", '≥': ">=", '¬': "!", '∧': "&&", '∨': "||", '&': "&&", '|': "||",
	'×': "*", '∗': "*", '÷': "/", '←': "=", '≔': "=", '•': "@race",
	'；': ";", '\u037e': ";", '，': ",", '（': "(", '）': ")",
}

func describeRune(r rune) string {
	description := fmt.Sprintf("%U", r)
	if name := runenames.Name(r); name != "" && name[0] != '<' {
		description += " " + name
	}
	if unicode.IsGraphic(r) {
		description = fmt.Sprintf("%c (%s)", r, description)
	}
	if ascii, known := lookalikes[r]; known {
		description += "; write " + ascii
	}
	return description
}
