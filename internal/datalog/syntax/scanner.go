package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type token uint8

const (
	endOfFile token = iota
	variableToken
	badVariable   // such as Lock_set or _unused
	nameToken     // of a relation or a function, or a keyword
	constantToken // such as /read
	numberToken
	floatToken
	stringToken
	unclosedString
	punctuation // any other character, or an operator of two
)

// A scanner splits text as Mangle's lexer does, longest match first.
type scanner struct {
	text     string
	token    token
	lexeme   string
	start    int // of the current token
	end      int
	previous int // end of the token before
}

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isLower(c byte) bool        { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool        { return 'A' <= c && c <= 'Z' }
func isAlphanumeric(c byte) bool { return isLower(c) || isUpper(c) || isDigit(c) }
func isNameByte(c byte) bool     { return isAlphanumeric(c) || c == '_' || c == ':' }
func isConstantByte(c byte) bool { return isAlphanumeric(c) || strings.IndexByte("._-~%", c) >= 0 }

// at returns the byte at i, or 0 past the end.
func (s *scanner) at(i int) byte {
	if i < len(s.text) {
		return s.text[i]
	}
	return 0
}

func (s *scanner) next() {
	s.previous = s.end
	s.start = s.skipBlanks(s.end)
	s.token, s.end = s.scan(s.start)
	s.lexeme = s.text[s.start:s.end]
}

func (s *scanner) skipBlanks(i int) int {
	for {
		switch s.at(i) {
		case ' ', '\t', '\r', '\n', '\f':
			i++
		case '#':
			length := strings.IndexByte(s.text[i:], '\n')
			if length < 0 {
				return len(s.text)
			}
			i += length
		default:
			r, size := utf8.DecodeRuneInString(s.text[i:])
			if !isWideBlank(r) {
				return i
			}
			i += size
		}
	}
}

// isWideBlank reports whether r is a space that only we skip, such as a no-break one.
func isWideBlank(r rune) bool { return r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == '\ufeff') }

// PlainBlanks turns the wide blanks between tokens into spaces.
func PlainBlanks(text string) string {
	var plain strings.Builder
	for s := (scanner{text: text}); s.end < len(text); {
		s.next()
		for _, r := range text[s.previous:s.start] {
			if isWideBlank(r) {
				r = ' '
			}
			plain.WriteRune(r)
		}
		plain.WriteString(s.lexeme)
	}
	return plain.String()
}

// scan returns the kind and the end of the token that starts at i.
func (s *scanner) scan(i int) (token, int) {
	c, following := s.at(i), s.at(i+1)
	switch {
	case i == len(s.text):
		return endOfFile, i
	case c == '(' || c == ')' || c == ',':
		return punctuation, i + 1
	case isDigit(c), c == '-' && isDigit(following):
		return s.scanNumber(i + 1)
	case isLower(c), c == ':' && isLower(following):
		return nameToken, s.scanSegments(i, isNameByte, '.')
	case isUpper(c), c == '_':
		end := s.skip(i+1, func(c byte) bool { return isAlphanumeric(c) || c == '_' })
		if end > i+1 && strings.Contains(s.text[i:end], "_") {
			return badVariable, end
		}
		return variableToken, end
	case c == '/' && isConstantByte(following):
		return constantToken, s.scanSegments(i+1, isConstantByte, '/')
	case c == '"' || c == '\'' || c == '`':
		return s.scanString(i)
	case c == '.' && isUpper(following): // the start of a type, to Mangle
		return punctuation, s.skip(i+1, isNameByte)
	case c == ':' && following == '-', c == '|' && following == '>', following == '=' && (c == '!' || c == '<' || c == '>'):
		return punctuation, i + 2
	}
	_, size := utf8.DecodeRuneInString(s.text[i:])
	return punctuation, i + size
}

func (s *scanner) skip(i int, in func(byte) bool) int {
	for in(s.at(i)) {
		i++
	}
	return i
}

func (s *scanner) scanSegments(i int, in func(byte) bool, separator byte) int {
	i = s.skip(i, in)
	for s.at(i) == separator && in(s.at(i+1)) {
		i = s.skip(i+1, in)
	}
	return i
}

func (s *scanner) scanNumber(i int) (token, int) {
	i = s.skip(i, isDigit)
	if s.at(i) == '.' && isDigit(s.at(i+1)) {
		return floatToken, s.skip(i+1, isDigit)
	}
	return numberToken, i
}

func (s *scanner) scanString(start int) (token, int) {
	for i := start + 1; i < len(s.text); i++ {
		switch s.text[i] {
		case '\\':
			i++
		case s.text[start]:
			return stringToken, i + 1
		}
	}
	return unclosedString, len(s.text)
}
