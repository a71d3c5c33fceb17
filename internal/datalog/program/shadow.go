package program

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

// A Shadow is a relation of the untrusted sources that is written with the name
// of a trusted one. It is loaded under another, so the two never meet.
type Shadow struct {
	Written, Name string
	Declared      bool         // it has a Decl
	Uses          []facts.Span // of the name, the first definition first
}

// shadow renames the relations that untrusted files define, and that may hide
// trusted ones, throughout those files.
func (l *loader) shadow(files []*syntax.File, internal map[*facts.File]func(string) bool) {
	shadows, taken := map[string]*Shadow{}, map[string]bool{}
	define := func(file *syntax.File, name string, offset int32, declared bool) {
		taken[name] = true
		if r := l.ByName[name]; r == nil || internal[r.Span.File] == nil || !internal[r.Span.File](name) {
			return
		}
		if shadows[name] == nil {
			shadows[name] = &Shadow{Written: name, Name: name, Uses: []facts.Span{nameAt(file, name, offset)}}
			l.Shadows = append(l.Shadows, shadows[name])
		}
		shadows[name].Declared = shadows[name].Declared || declared
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			define(file, decl.Atom.Name, decl.Atom.Offset, true)
		}
		for _, group := range file.Facts {
			define(file, group.Name, group.Offsets[0], false)
		}
		for _, clause := range file.Clauses {
			define(file, clause.Head.Name, clause.Head.Offset, false)
		}
	}
	for _, s := range l.Shadows {
		for taken[s.Name] || l.ByName[s.Name] != nil {
			s.Name += "_own"
		}
		taken[s.Name] = true
	}
	for _, file := range files {
		rename(file, shadows)
	}
}

func nameAt(file *syntax.File, name string, offset int32) facts.Span {
	return source.At(file.Source, int(offset), int(offset)+len(name))
}

func rename(file *syntax.File, shadows map[string]*Shadow) {
	use := func(name *string, offsets ...int32) {
		s := shadows[*name]
		if s == nil {
			return
		}
		for _, offset := range offsets {
			if span := nameAt(file, *name, offset); span != s.Uses[0] {
				s.Uses = append(s.Uses, span)
			}
		}
		*name = s.Name
	}
	for i := range file.Decls {
		use(&file.Decls[i].Atom.Name, file.Decls[i].Atom.Offset)
	}
	for _, group := range file.Facts {
		use(&group.Name, group.Offsets...)
	}
	for i := range file.Clauses {
		clause := &file.Clauses[i]
		use(&clause.Head.Name, clause.Head.Offset)
		for j := range clause.Body {
			use(&clause.Body[j].Atom.Name, clause.Body[j].Atom.Offset)
		}
	}
}

// Own returns the relation that a name means in untrusted sources and in goals.
func (p *Program) Own(written string) string {
	for _, s := range p.Shadows {
		if s.Written == written {
			return s.Name
		}
	}
	return written
}
