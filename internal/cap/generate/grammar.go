package generate

import (
	"embed"
	"io/fs"
	"strconv"
	"strings"
	"sync"
)

//go:embed grammar/*.txt
var grammarFiles embed.FS

// An alternative is one way to expand a rule or an inline choice.
type alternative struct {
	weight int
	text   string
}

// grammar maps a rule's name to its alternatives. grammar/common.txt gives the notation.
var grammar = sync.OnceValue(func() map[string][]alternative {
	rules := map[string][]alternative{}
	paths, _ := fs.Glob(grammarFiles, "grammar/*.txt")
	for _, path := range paths {
		data, _ := grammarFiles.ReadFile(path)
		var name string
		for line := range strings.Lines(string(data)) {
			switch text := strings.TrimSpace(line); {
			case text == "" || text[0] == '#':
			case line[0] != ' ':
				name = strings.TrimSuffix(text, ":")
			default:
				number, rest, _ := strings.Cut(text, " ")
				weight, _ := strconv.Atoi(number)
				rules[name] = append(rules[name], alternative{weight, rest})
			}
		}
	}
	return rules
})

// deepest is the nesting of rules past which each takes its first alternative.
const deepest = 9

func (g *generator) pick(alternatives []alternative) string {
	var total int
	for _, a := range alternatives {
		total += a.weight
	}
	if g.depth < deepest {
		total = g.random.IntN(total)
		for _, a := range alternatives {
			if total -= a.weight; total < 0 {
				return a.text
			}
		}
	}
	return alternatives[0].text
}

// rule returns a fresh expansion.
func (g *generator) rule(name string, arguments ...string) string {
	switch name {
	case "helper":
		return g.helper(arguments[0], arguments[1])
	case "call":
		return g.call()
	case "any":
		return g.rule(arguments[0])
	case "when":
		if arguments[0] == "true" {
			return arguments[1]
		}
		return arguments[2]
	}
	alternatives, known := grammar()[name]
	if !known {
		panic("the grammar has no rule " + name)
	}
	text := g.pick(alternatives)
	g.depth++
	defer func() { g.depth-- }()
	return g.expand(text, arguments)
}

// fixed returns the program's one expansion of a rule, or if the rule has
// arguments, a fresh expansion of its one alternative.
func (g *generator) fixed(name string, arguments []string) string {
	text, chosen := g.chosen[name]
	if !chosen {
		if arguments == nil {
			text = g.rule(name)
		} else {
			text = g.pick(grammar()[name])
		}
		g.chosen[name] = text
	}
	return g.expand(text, arguments)
}

func (g *generator) expand(text string, arguments []string) string {
	var out strings.Builder
	for text != "" {
		switch {
		case strings.HasPrefix(text, "<<"):
			var parts []string
			parts, text = split(text[2:], "~")
			out.WriteString(g.expand(g.pick(weighted(parts)), arguments))
		case text[0] == '$' && '1' <= text[1] && text[1] <= '9':
			out.WriteString(arguments[text[1]-'1'])
			text = text[2:]
		case text[0] == '$' || text[0] == '^':
			var expansion string
			expansion, text = g.reference(text, arguments)
			out.WriteString(expansion)
		default:
			out.WriteByte(text[0])
			text = text[1:]
		}
	}
	return out.String()
}

// reference expands the $name or ^name that text starts with.
func (g *generator) reference(text string, outer []string) (expansion, rest string) {
	rest = strings.TrimLeft(text[1:], "abcdefghijklmnopqrstuvwxyz_")
	name := text[1 : len(text)-len(rest)]
	var arguments []string
	if strings.HasPrefix(rest, "[[") {
		arguments, rest = split(rest[2:], ";;")
		for i, argument := range arguments {
			arguments[i] = g.expand(argument, outer)
		}
	}
	if text[0] == '^' {
		return g.fixed(name, arguments), rest
	}
	return g.rule(name, arguments...), rest
}

// split divides text at each separator outside brackets, up to the ">>" or "]]"
// that closes it.
func split(text, separator string) (parts []string, rest string) {
	var depth, start int
	for i := 0; ; i++ {
		switch tail := text[i:]; {
		case depth == 0 && (strings.HasPrefix(tail, ">>") || strings.HasPrefix(tail, "]]")):
			return append(parts, strings.TrimSpace(text[start:i])), tail[2:]
		case depth == 0 && strings.HasPrefix(tail, " "+separator):
			parts = append(parts, strings.TrimSpace(text[start:i]))
			start = i + 1 + len(separator)
		case strings.HasPrefix(tail, "<<"):
			depth, i = depth+1, i+1
		case strings.HasPrefix(tail, ">>"):
			depth, i = depth-1, i+1
		case tail[0] == '[':
			depth++
		case tail[0] == ']':
			depth--
		}
	}
}

func weighted(parts []string) []alternative {
	alternatives := make([]alternative, len(parts))
	for i, part := range parts {
		alternatives[i] = alternative{1, part}
		if number, text, found := strings.Cut(part, ":"); found {
			if weight, err := strconv.Atoi(number); err == nil {
				alternatives[i] = alternative{weight, text}
			}
		}
	}
	return alternatives
}
