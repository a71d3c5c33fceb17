package program

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// A Source is the text of a rule file. A source that is not Trusted may read
// the relations of those that are, but never add to them.
type Source struct {
	Name, Text string
	Trusted    bool
	// Internal, if not nil, says which of a trusted source's relations others may [Shadow].
	Internal func(relation string) bool
}

type loader struct {
	*Program
	errors  syntax.Errors
	file    *facts.File // being loaded
	trusted bool
}

// Load parses and checks sources as one program.
func Load(sources []Source) (*Program, error) {
	l := &loader{Program: &Program{ByName: map[string]*Relation{}, Symbols: facts.NewSymbols()}}
	var trusted, others []*syntax.File
	internal := map[*facts.File]func(string) bool{}
	for _, source := range sources {
		if len(source.Text) > math.MaxInt32 {
			return nil, fmt.Errorf("%s: the file is larger than 2 GB", source.Name)
		}
		file := syntax.Parse(&facts.File{Name: source.Name, Text: source.Text}, l.Symbols, &l.errors)
		if source.Trusted {
			trusted, internal[file.Source] = append(trusted, file), source.Internal
		} else {
			others = append(others, file)
		}
	}
	// A clause that was left out would make the next checks report false faults.
	if l.errors.Len() == 0 {
		// Trusted rules are resolved first, so that none can read a user's relation.
		l.addFiles(trusted, true)
		l.shadow(others, internal)
		l.addFiles(others, false)
		l.stratify()
	}
	for _, file := range others {
		if l.errors.Len() == 0 {
			syntax.Confirm(file.Source, &l.errors)
		}
	}
	if err := l.errors.Err(); err != nil {
		return nil, err
	}
	return l.Program, nil
}

func (l *loader) errorf(offset int32, format string, args ...any) {
	l.errors.Add(l.file, offset, format, args...)
}

func (l *loader) addFiles(files []*syntax.File, trusted bool) {
	l.trusted = trusted
	for _, pass := range []func(*syntax.File){l.addDecls, l.declareHeads, l.addClauses} {
		for _, file := range files {
			l.file = file.Source
			pass(file)
		}
	}
}

func (l *loader) addDecls(file *syntax.File) {
	for _, decl := range file.Decls {
		atom := decl.Atom
		if earlier := l.ByName[atom.Name]; earlier != nil {
			l.errorf(atom.Offset, "%s is already declared at %v", atom.Name, earlier.Span.Position())
			continue
		}
		for i, arg := range atom.Args {
			if !namesColumn(atom.Args, i) {
				l.errorf(arg.Offset, "each column of a declaration must be a variable of its own")
			}
		}
		l.declare(atom).Doc = strings.Join(decl.Doc, " ")
	}
}

// namesColumn reports whether args[i] is a variable that no earlier column has.
func namesColumn(args []syntax.Term, i int) bool {
	return args[i].Kind == syntax.Variable && !args[i].IsWildcard() &&
		!slices.ContainsFunc(args[:i], func(t syntax.Term) bool { return t.Name == args[i].Name })
}

// declareHeads lets users, as Mangle does, define a relation without a Decl.
func (l *loader) declareHeads(file *syntax.File) {
	if l.trusted {
		return
	}
	var heads []syntax.Term
	for _, clause := range file.Clauses {
		heads = append(heads, clause.Head)
	}
	for _, group := range file.Facts {
		head := syntax.Term{Name: group.Name, Offset: group.Offsets[0]}
		head.Args = slices.Repeat([]syntax.Term{{Kind: syntax.Constant}}, group.Arity)
		heads = append(heads, head)
	}
	slices.SortFunc(heads, func(a, b syntax.Term) int { return int(a.Offset - b.Offset) })
	for _, head := range heads {
		if l.ByName[head.Name] == nil {
			l.declare(head)
		}
	}
}

// Generated marks the names of the relations that mending adds.
const Generated = "__"

func (l *loader) declare(atom syntax.Term) *Relation {
	switch {
	case len(atom.Args) > MaxArity:
		l.errorf(atom.Offset, "%s has %d columns; the most is %d", atom.Name, len(atom.Args), MaxArity)
	case strings.ContainsAny(atom.Name, ":.") || strings.Contains(atom.Name, Generated):
		l.errorf(atom.Offset, `%s: names with ":", "." or %q are reserved`, atom.Name, Generated)
	}
	r := &Relation{
		ID: len(l.Relations), Name: atom.Name, Trusted: l.trusted, Columns: make([]string, len(atom.Args)),
		Span: facts.Span{File: l.file, Start: atom.Offset, End: atom.Offset + int32(len(atom.Name))},
	}
	for i, arg := range atom.Args {
		if r.Columns[i] = arg.Name; !namesColumn(atom.Args, i) {
			r.Columns[i] = fmt.Sprint("Column", i+1)
		}
	}
	l.Relations = append(l.Relations, r)
	l.ByName[r.Name] = r
	return r
}

func (l *loader) addClauses(file *syntax.File) {
	for _, group := range file.Facts {
		if r := l.resolveHead(group.Name, group.Arity, group.Offsets[0]); r != nil {
			r.Stated = append(r.Stated, Stated{group, l.file})
		}
	}
	for i := range file.Clauses {
		if rule := l.lower(&file.Clauses[i]); rule != nil {
			rule.ID = len(l.Rules)
			l.Rules = append(l.Rules, rule)
			rule.Head.Rules = append(rule.Head.Rules, rule)
		}
	}
}

func (l *loader) resolveHead(name string, arity int, offset int32) *Relation {
	r := l.resolve(name, arity, offset)
	if r != nil && r.Trusted && !l.trusted {
		l.errorf(offset, "%s is built in and cannot be added to; give your relation another name", name)
		return nil
	}
	return r
}

func (l *loader) resolve(name string, arity int, offset int32) *Relation {
	r, err := l.Resolve(name, arity)
	if err != nil {
		l.errorf(offset, "%v", err)
	}
	return r
}
