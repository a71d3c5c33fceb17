package infer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// capSource places annotations in CAP. No edit adds or removes a line.
type capSource struct {
	tree      *syntax.Program
	functions map[facts.Span]*syntax.Func // by name
	variables map[facts.Span]*syntax.Var
}

func newCAPSource(tree *syntax.Program) *capSource {
	s := &capSource{tree, map[facts.Span]*syntax.Func{}, map[facts.Span]*syntax.Var{}}
	for _, f := range tree.Funcs {
		s.functions[f.NameAt] = f
	}
	for _, v := range tree.Vars {
		s.variables[v.NameAt] = v
	}
	return s
}

func (s *capSource) load(edited map[*facts.File]*facts.File) (*analysis.Program, error) {
	var files []*facts.File
	for _, file := range s.tree.Files {
		files = append(files, cmp.Or(edited[file], file))
	}
	return analysis.LoadCAP(files...)
}

func (*capSource) tidy(e Edit) Edit { return e }

func (s *capSource) fit(a *Annotation, _ map[identity]bool) fitness {
	f, said := s.functions[a.Span], false
	switch {
	case a.weakens(), a.Kind == Requires:
	case a.Kind == GuardedBy, a.Kind == WriteGuardedBy:
		said = s.variables[a.Span].Guard != nil
	case a.Kind == Pure:
		said = f.Has(syntax.Pure) || f.Has(syntax.Compound)
	default:
		said = slices.ContainsFunc(f.Modifiers, func(m syntax.Modifier) bool { return m.Kind != syntax.Pure && m.Kind != syntax.Private })
	}
	if said {
		return needless
	}
	return fits
}

func (s *capSource) edits(annotations []Annotation) (changes []change) {
	unstable, requiring := map[*syntax.Var]bool{}, map[*syntax.Func]bool{}
	for _, a := range annotations {
		if a.Kind == Unstable {
			unstable[s.variables[a.Span]] = true
		}
	}
	var declarations []change // last, since they replace the comma that a guard goes before
	for _, a := range slices.SortedFunc(slices.Values(annotations), Annotation.compare) {
		switch f, v := s.functions[a.Span], s.variables[a.Span]; {
		case a.block != nil:
			changes = append(changes, capBlock(a)...)
		case a.Kind == Unstable:
			declarations = append(declarations, s.makeUnstable(a, v, unstable)...)
		case v != nil:
			changes = append(changes, insert(a, v.GuardOffset, " "+a.Text()))
		case a.Kind != Requires:
			changes = append(changes, insert(a, f.TypeOffset, a.Text()+" "))
		case len(f.Requires) > 0:
			changes = append(changes, insert(a, f.Requires[len(f.Requires)-1].Span().End, ", "+a.Lock))
		case requiring[f]:
			changes = append(changes, insert(a, f.RequiresOffset, ", "+a.Lock))
		default:
			requiring[f] = true
			changes = append(changes, insert(a, f.RequiresOffset, " "+a.Text()))
		}
	}
	return append(changes, declarations...)
}

func capBlock(a Annotation) []change {
	switch b := a.block; b.shape {
	case wholeLoop:
		return []change{insert(a, b.span.Start, "pure-")}
	case oneStatement:
		return []change{insert(a, b.span.Start, "pure ")}
	case declaredFirst:
		return []change{insert(a, b.declared.End, "; pure { "+b.declared.Text()), insert(a, b.span.End, " }")}
	default:
		return []change{insert(a, b.span.Start, "pure { "), insert(a, b.span.End, " }")}
	}
}

// makeUnstable parts a variable from the others of its declaration that stay as they are.
func (s *capSource) makeUnstable(a Annotation, v *syntax.Var, unstable map[*syntax.Var]bool) (changes []change) {
	all := v.Decl.Vars
	i := slices.Index(all, v)
	if i == 0 {
		changes = append(changes, insert(a, v.Decl.Span().Start, "unstable "))
	} else if !unstable[all[i-1]] {
		changes = append(changes, s.redeclare(a, all[i-1], v, "unstable ")...)
	}
	if i+1 < len(all) && !unstable[all[i+1]] {
		changes = append(changes, s.redeclare(a, v, all[i+1], "")...)
	}
	return changes
}

// redeclare ends a declaration after one declarator, and starts another like it at the next.
func (s *capSource) redeclare(a Annotation, previous, next *syntax.Var, qualifier string) []change {
	if next.Versioned {
		qualifier += "versioned "
	}
	semicolon := insert(a, following(previous.Span(), ','), ";")
	semicolon.Replaces = 1
	return []change{semicolon, insert(a, next.NameAt.Start, qualifier+next.Type.Name+" ")}
}

// following returns the offset of the punctuation that the grammar puts after a span.
func following(span facts.Span, punctuation byte) int32 {
	text, at := span.File.Text, int(span.End)
	for text[at] != punctuation {
		switch rest := text[at:]; {
		case strings.HasPrefix(rest, "//"):
			at += strings.IndexByte(rest, '\n')
		case strings.HasPrefix(rest, "/*"):
			at += strings.Index(rest[2:], "*/") + len("/**/")
		default:
			at++
		}
	}
	return int32(at)
}
