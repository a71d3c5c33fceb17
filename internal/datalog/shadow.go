package datalog

import "github.com/atomvet/atomvet/internal/datalog/program"

// A Shadow is a user's relation that hides a trusted one of the same name from
// the user's rules and goals. Everywhere else it goes by another name.
type Shadow = program.Shadow

// Shadows lists the relations that hide others.
func (p *Program) Shadows() []*Shadow { return p.lowered.Shadows }

// Written returns the name that a relation has in its source.
func (p *Program) Written(relation string) string {
	for _, s := range p.lowered.Shadows {
		if s.Name == relation {
			return s.Written
		}
	}
	return relation
}
