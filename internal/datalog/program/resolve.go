package program

import (
	"fmt"
	"maps"
	"strings"

	"github.com/atomvet/atomvet/internal/source"
)

// Find returns the relation of a name, or an error that suggests the nearest.
func (p *Program) Find(name string) (*Relation, error) {
	if r := p.ByName[name]; r != nil {
		return r, nil
	}
	return nil, fmt.Errorf("unknown relation %s%s", name, source.DidYouMean(name, maps.Keys(p.ByName)))
}

// Resolve is [Program.Find] for a use with the given number of arguments.
func (p *Program) Resolve(name string, arity int) (*Relation, error) {
	r, err := p.Find(name)
	if err == nil && len(r.Columns) != arity {
		return nil, fmt.Errorf("%s(%s) takes %s, not %d", name, strings.Join(r.Columns, ", "), arguments(len(r.Columns)), arity)
	}
	return r, err
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprint(n, " arguments")
}
