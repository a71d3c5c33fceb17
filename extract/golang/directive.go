package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// directives holds what the comments of a package say.
type directives struct {
	claims   map[*types.Func][]claim
	requires map[*types.Func][]lockPath
	guards   map[*types.Var]lockPath
	unstable map[*types.Var]bool
	blocks   []*blockClaim
	ignores  []Ignore
}

type claim struct {
	property facts.Property
	span     facts.Span
}

// A directive is one comment: "//atomvet:NAME ARGUMENT".
type directive struct {
	name, argument string
	comment        *ast.Comment
	span           facts.Span
	// subjects are the declarations and statements that start on its line of code, outermost first.
	subjects []ast.Node
}

var directiveNames = []string{"atomic", "pure", "unstable", "guarded_by", "write_guarded_by", "requires", "ignore"}

// checklocks is the name given to gVisor's "+checklocks:" comments.
const checklocks = "+checklocks"

type directiveReader struct {
	Package
	*sources
	directives
	errs source.Errors
}

func readDirectives(p Package, text *sources) (*directives, error) {
	r := &directiveReader{Package: p, sources: text, directives: directives{
		claims: map[*types.Func][]claim{}, requires: map[*types.Func][]lockPath{},
		guards: map[*types.Var]lockPath{}, unstable: map[*types.Var]bool{},
	}}
	for _, file := range p.Files {
		var subjects map[int][]ast.Node
		for _, group := range file.Comments {
			for _, comment := range group.List {
				d, ok := r.parse(comment)
				if !ok {
					continue
				}
				if subjects == nil {
					subjects = r.subjectsByLine(file)
				}
				line := r.line(group.End()) + 1
				if r.followsCode(d.span) {
					line = r.line(comment.Pos())
				}
				d.subjects = subjects[line]
				r.apply(d, r.lineSpan(comment.Pos(), line))
			}
		}
	}
	return &r.directives, r.errs.Err()
}

func (r *directiveReader) line(pos token.Pos) int { return r.Fset.PositionFor(pos, false).Line }

func (r *directiveReader) lineSpan(inFile token.Pos, line int) facts.Span {
	file := r.Fset.File(inFile)
	start := file.LineStart(min(line, file.LineCount()))
	span := r.span(start, start)
	if span.File != nil {
		rest, _, _ := strings.Cut(span.File.Text[span.Start:], "\n")
		span.End += int32(len(rest))
	}
	return span
}

func (r *directiveReader) followsCode(comment facts.Span) bool {
	before := comment.File.Text[:comment.Start]
	return strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]) != ""
}

func (r *directiveReader) parse(comment *ast.Comment) (d directive, ok bool) {
	// An indented line of a doc comment is an example.
	text := strings.TrimPrefix(strings.TrimSuffix(comment.Text[2:], "*/"), " ")
	tool, rest, found := strings.Cut(text, ":")
	if !found || len(tool) > len(checklocks) || strings.ContainsFunc(tool, unicode.IsSpace) {
		return d, false
	}
	end := strings.IndexFunc(rest+" ", unicode.IsSpace)
	d = directive{name: rest[:end], argument: strings.TrimSpace(rest[end:]), comment: comment, span: r.span(comment.Pos(), comment.End())}
	switch next, _, _ := strings.Cut(d.argument, " "); {
	case d.span.File == nil:
	case tool == checklocks:
		d.name, d.argument = checklocks, d.name
		return d, true
	case tool != "atomvet":
		if slices.Contains(directiveNames, d.name) && source.Nearest(strings.ToLower(tool), slices.Values([]string{"atomvet"})) != "" {
			r.errs.Addf(d.span, "unknown directive %s:%s; did you mean atomvet:%s?", tool, d.name, d.name)
		}
	case d.name == "":
		if slices.Contains(directiveNames, next) {
			r.errs.Addf(d.span, "a directive has no space after its colon: write atomvet:%s", next)
		}
	case !slices.Contains(directiveNames, d.name):
		hint := source.DidYouMean(d.name, slices.Values(directiveNames))
		if hint == "" {
			hint = "; the directives are " + strings.Join(directiveNames, ", ")
		}
		r.errs.Addf(d.span, "unknown directive atomvet:%s%s", d.name, hint)
	default:
		if d.name != "ignore" {
			d.argument, _, _ = strings.Cut(d.argument, "//")
			d.argument = strings.TrimSpace(d.argument)
		}
		return d, true
	}
	return d, false
}

func (r *directiveReader) subjectsByLine(file *ast.File) map[int][]ast.Node {
	subjects := map[int][]ast.Node{}
	add := func(n ast.Node) { subjects[r.line(n.Pos())] = append(subjects[r.line(n.Pos())], n) }
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.FuncDecl, *ast.TypeSpec, *ast.ValueSpec:
			add(n)
		case *ast.LabeledStmt:
			// A directive between a label and its statement is about both.
			subjects[r.line(n.Stmt.Pos())] = append(subjects[r.line(n.Stmt.Pos())], n)
		case *ast.StructType:
			for _, field := range n.Fields.List {
				add(field)
			}
		default:
			for _, statement := range statementsOf(n) {
				add(statement)
			}
		}
	}
	return subjects
}

func subject[T ast.Node](d directive) (found T, ok bool) {
	for _, n := range d.subjects {
		if found, ok = n.(T); ok {
			break
		}
	}
	return found, ok
}

func (r *directiveReader) apply(d directive, line facts.Span) {
	function, onFunction := subject[*ast.FuncDecl](d)
	switch takesLock := strings.HasSuffix(d.name, "guarded_by") || d.name == "requires" || d.name == checklocks; {
	case d.name == "ignore":
		if onFunction {
			line = r.span(function.Pos(), function.End())
			if function.Doc != nil {
				line = r.span(function.Doc.Pos(), function.End())
			}
		}
		r.ignores = append(r.ignores, Ignore{d.span, d.argument, line})
	case takesLock && d.argument == "":
		r.errs.Addf(d.span, "%s needs the name of a lock", d)
	case !takesLock && d.argument != "":
		r.errs.Addf(d.span, "%s takes no argument; start a remark with //", d)
	case d.name == "atomic":
		r.claim(d, facts.Atomic)
	case d.name == "pure":
		r.claim(d, facts.Pure)
	case onFunction && (d.name == "requires" || d.name == checklocks):
		r.require(d, r.function(function))
	case d.name == "requires":
		r.errs.Addf(d.span, "%s must be on a function", d)
	default:
		r.describeVariables(d)
	}
}

func (d directive) String() string {
	if d.name == checklocks {
		return checklocks
	}
	return "atomvet:" + d.name
}

func (r *directiveReader) function(declaration *ast.FuncDecl) *types.Func {
	f, _ := r.Info.Defs[declaration.Name].(*types.Func)
	return f
}

func (r *directiveReader) claim(d directive, property facts.Property) {
	function, onFunction := subject[*ast.FuncDecl](d)
	spec, onType := subject[*ast.TypeSpec](d)
	statement, onStatement := subject[ast.Stmt](d)
	made := claim{property, d.span}
	switch {
	case onFunction && (function.Body == nil || function.Name.Name == "_"):
		r.errs.Addf(d.span, "%s is on a function that has no body or no name, so there is nothing to prove", d)
	case onFunction:
		r.claims[r.function(function)] = append(r.claims[r.function(function)], made)
	case onType && property == facts.Atomic:
		claimed := false
		if named, ok := r.Info.Defs[spec.Name].Type().(*types.Named); ok {
			for method := range named.Methods() {
				if method.Exported() {
					r.claims[method], claimed = append(r.claims[method], made), true
				}
			}
		}
		if !claimed {
			r.errs.Addf(d.span, "%s is on a type that declares no exported method, so there is nothing to prove", d)
		}
	case onStatement:
		r.blocks = append(r.blocks, &blockClaim{made, statement, d.comment.Pos()})
	case property == facts.Atomic:
		r.errs.Addf(d.span, "%s must be on a function, a type or a statement", d)
	default:
		r.errs.Addf(d.span, "%s must be on a function or a statement", d)
	}
}

// describeVariables applies unstable or a guard.
func (r *directiveReader) describeVariables(d directive) {
	var names []*ast.Ident
	var within *types.Struct
	if field, ok := subject[*ast.Field](d); ok {
		names, within = r.fieldNames(field), r.structOf(field)
	} else if spec, ok := subject[*ast.ValueSpec](d); ok && r.isGlobal(spec.Names[0]) {
		names = spec.Names
	} else {
		r.errs.Addf(d.span, "%s must be on a field or a package-level variable", d)
	}
	for _, name := range names {
		v, _ := r.Info.Defs[name].(*types.Var)
		if d.name == "unstable" {
			r.unstable[v] = true
		} else if guard, ok := r.guard(d, within); ok {
			guard.forWrites = d.name == "write_guarded_by"
			r.guards[v] = guard
		}
	}
}

func (r *directiveReader) isGlobal(name *ast.Ident) bool {
	v, ok := r.Info.Defs[name].(*types.Var)
	return ok && v.Parent() == r.Types.Scope()
}

func (r *directiveReader) fieldNames(field *ast.Field) []*ast.Ident {
	for n := range ast.Preorder(field.Type) {
		if name, ok := n.(*ast.Ident); ok && len(field.Names) == 0 && r.Info.Defs[name] != nil {
			return []*ast.Ident{name}
		}
	}
	return field.Names
}

func (r *directiveReader) structOf(field *ast.Field) *types.Struct {
	for _, file := range r.Files {
		if file.FileStart > field.Pos() || field.Pos() > file.FileEnd {
			continue
		}
		for n := range ast.Preorder(file) {
			if s, ok := n.(*ast.StructType); ok && slices.Contains(s.Fields.List, field) {
				fields, _ := r.Info.TypeOf(s).(*types.Struct)
				return fields
			}
		}
	}
	return nil
}
