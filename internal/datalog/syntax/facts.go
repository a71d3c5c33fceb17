package syntax

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
)

type signature struct {
	name  string
	arity int
}

func (p *parser) addFact(atom Term) {
	p.tuple = p.tuple[:0]
	for _, arg := range atom.Args {
		p.tuple = append(p.tuple, arg.Value)
	}
	key := signature{atom.Name, len(atom.Args)}
	group := p.groups[key]
	if group == nil {
		group = &Facts{Name: key.name, Arity: key.arity}
		p.groups[key] = group
		p.file.Facts = append(p.file.Facts, group)
	}
	if !slices.Contains(p.recent[:], group) {
		copy(p.recent[1:], p.recent[:])
		p.recent[0] = group
	}
	group.add(p.tuple, atom.Offset)
	p.arena = p.arena[:len(p.arena)-len(atom.Args)]
}

func (f *Facts) add(tuple []facts.Value, offset int32) {
	// Doubling copies far less than append's own growth does.
	if len(f.Offsets) == cap(f.Offsets) {
		f.Values, f.Offsets = slices.Grow(f.Values, len(f.Values)), slices.Grow(f.Offsets, len(f.Offsets))
	}
	f.Values, f.Offsets = append(f.Values, tuple...), append(f.Offsets, offset)
}

// moreFacts reads a run of lines such as `edge(1, 2).`, of relations that have
// just had a fact, without making tokens. Exported facts are mostly such runs.
func (p *parser) moreFacts() {
	if p.failed || p.token != nameToken {
		return
	}
	end := p.previous
	for start := p.start; ; start = p.skipBlanks(end) {
		next := p.numericFact(start)
		if next == 0 {
			break
		}
		end = next
	}
	p.end = end
	p.next()
}

// numericFact adds the fact at start and returns its end, or else returns 0.
func (p *parser) numericFact(start int) int {
	var group *Facts
	for _, g := range p.recent {
		if g != nil && p.at(start+len(g.Name)) == '(' && p.text[start:start+len(g.Name)] == g.Name {
			group = g
			break
		}
	}
	if group == nil {
		return 0
	}
	const mostDigits = 9 // any such number is its own value
	i := start + len(group.Name)
	p.tuple = p.tuple[:0]
	for more := true; more; more = p.at(i) == ',' {
		if i++; p.at(i) == ' ' {
			i++
		}
		first, number := i, facts.Value(0)
		for ; isDigit(p.at(i)); i++ {
			number = 10*number + facts.Value(p.at(i)-'0')
		}
		if i == first || i > first+mostDigits {
			return 0
		}
		p.tuple = append(p.tuple, number)
	}
	if len(p.tuple) != group.Arity || p.at(i) != ')' || p.at(i+1) != '.' || p.at(i+2) != '\n' {
		return 0
	}
	group.add(p.tuple, int32(start))
	return i + 2
}
