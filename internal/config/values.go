package config

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atomvet/atomvet/internal/source"
)

// A reader turns nodes into values. After a mistake it goes on with a zero
// value, so that one run shows several.
type reader struct{ errs source.Errors }

func (r *reader) errorf(at *node, format string, args ...any) {
	// An alias or a merge key may bring the reader to one mistake twice.
	if !slices.ContainsFunc(r.errs, func(e *source.Error) bool { return e.Span == at.span }) {
		r.errs.Addf(at.span, format, args...)
	}
}

func (r *reader) wrongType(n *node, key, wanted string) {
	found := string(n.kind)
	if n.kind == scalar {
		found = strconv.Quote(n.text)
	}
	r.errorf(n, "%s must be %s, not %s", key, wanted, found)
}

// entries returns those of a mapping. No value counts as an empty one.
func (r *reader) entries(n *node, key string) []entry {
	if n.kind != mapping && n.kind != null {
		r.wrongType(n, key, string(mapping))
	}
	return slices.DeleteFunc(slices.Clone(n.entries), func(e entry) bool { return r.text(e.key, "a key") == "" })
}

// known returns the entries of a mapping that may have only the given keys.
func (r *reader) known(n *node, key string, keys []string) []entry {
	return slices.DeleteFunc(r.entries(n, key), func(e entry) bool {
		if slices.Contains(keys, e.key.text) {
			return false
		}
		r.errorf(e.key, "unknown key %s in %s%s", e.key.text, key, suggest(e.key.text, keys))
		return true
	})
}

// suggest ends a message with the nearest choice, or with all if none is near.
func suggest(name string, choices []string) string {
	if nearest := source.DidYouMean(name, slices.Values(choices)); nearest != "" {
		return nearest
	}
	return "; use " + either(choices)
}

func either(choices []string) string {
	last := len(choices) - 1
	if last == 0 {
		return choices[0]
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// text returns a scalar that is not empty, or "" after a mistake.
func (r *reader) text(n *node, key string) string {
	if n.kind != scalar || n.text == "" {
		r.wrongType(n, key, "text")
		return ""
	}
	if first, _ := utf8.DecodeRuneInString(n.text); !n.quoted && unicode.In(first, unicode.Pi, unicode.Pf) {
		r.errorf(n, `%c (%U) is a curly quote, which YAML takes for a letter; use "`, first, first)
		return ""
	}
	return n.text
}

// texts returns the items of a list of texts.
func (r *reader) texts(n *node, key string) []*node {
	if n.kind != sequence && n.kind != null {
		r.wrongType(n, key, "a list, as in [a, b]")
	}
	return slices.DeleteFunc(slices.Clone(n.items), func(item *node) bool { return r.text(item, "each item of "+key) == "" })
}

func choice[T ~string](r *reader, n *node, key string, choices []T) T {
	words := toStrings(choices)
	switch {
	case n.kind != scalar:
		r.wrongType(n, key, either(words))
	case r.text(n, key) != "" && !slices.Contains(words, n.text):
		r.errorf(n, "%s must be %s, not %q%s", key, either(words), n.text, source.DidYouMean(n.text, slices.Values(words)))
	}
	return T(n.text)
}

func toStrings[T ~string](values []T) []string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = string(value)
	}
	return words
}

func (r *reader) flag(n *node, key string) bool {
	switch strings.ToLower(n.text) {
	case "true", "on":
		return true
	case "false", "off":
	default:
		r.wrongType(n, key, "true or false")
	}
	return false
}

func (r *reader) count(n *node, key string) int {
	value, err := strconv.ParseInt(strings.ReplaceAll(n.text, "_", ""), 10, 32)
	if err != nil || value < 1 {
		r.wrongType(n, key, "a whole number from 1 to 2147483647")
	}
	return int(value)
}
