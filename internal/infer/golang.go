package infer

import (
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/source"
)

// goSource places annotations in Go, as directives on lines of their own.
type goSource struct {
	program      *analysis.Program
	declarations map[facts.Span]goDeclaration // by each of their names
	claimed      map[identity]bool
}

// A goDeclaration is a function, a field or a package-level variable.
type goDeclaration struct {
	start    int32
	names    []facts.Span // a directive applies to them all
	earlyOut []facts.Span // of a function: its if statements that hold a jump
}

func newGoSource(a *analysis.Analysis) *goSource {
	s := &goSource{a.Program, map[facts.Span]goDeclaration{}, map[identity]bool{}}
	reported := check.ReportedFiles(a)
	for _, file := range a.Files {
		if reported(facts.Span{File: file}) {
			s.read(file)
		}
	}
	blocks := map[facts.Value]bool{}
	for _, claim := range a.DB.Rows(facts.Block.Relation) {
		blocks[claim] = true
	}
	for row := range slices.Chunk(a.DB.Rows(facts.Claims.Relation), len(facts.Claims.Columns)) {
		if !blocks[row[0]] {
			s.claimed[identity{at: a.DB.Span(row[2]), kind: Kind(a.Word(row[1]))}] = true
		}
	}
	return s
}

// read passes over a file that uses cgo, whose edited text could not be compiled to check it.
func (s *goSource) read(file *facts.File) {
	tree, err := parser.ParseFile(token.NewFileSet(), file.Name, file.Text, parser.SkipObjectResolution)
	if err != nil || slices.ContainsFunc(tree.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"C"` }) {
		return
	}
	span := func(n ast.Node) facts.Span {
		return source.At(file, int(n.Pos()-tree.FileStart), int(n.End()-tree.FileStart))
	}
	declare := func(at ast.Node, names []*ast.Ident, earlyOut []facts.Span) {
		d := goDeclaration{start: span(at).Start, earlyOut: earlyOut}
		for _, name := range names {
			d.names = append(d.names, span(name))
		}
		for _, name := range d.names {
			s.declarations[name] = d
		}
	}
	for _, declaration := range tree.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			var earlyOut []facts.Span
			for _, statement := range earlyOuts(d) {
				earlyOut = append(earlyOut, span(statement))
			}
			declare(d, []*ast.Ident{d.Name}, earlyOut)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if v, ok := spec.(*ast.ValueSpec); ok && d.Lparen.IsValid() {
					declare(v, v.Names, nil)
				} else if ok {
					declare(d, v.Names, nil)
				}
			}
		}
	}
	for n := range ast.Preorder(tree) {
		if fields, ok := n.(*ast.StructType); ok {
			for _, field := range fields.Fields.List {
				declare(field, field.Names, nil)
			}
		}
	}
}

// earlyOuts returns the if statements that end in a jump, and set no variable that outlives them.
func earlyOuts(function *ast.FuncDecl) (statements []*ast.IfStmt) {
	ast.Inspect(function, func(n ast.Node) bool {
		if s, ok := n.(*ast.IfStmt); ok && s.Else == nil && len(s.Body.List) > 0 {
			assignment, _ := s.Init.(*ast.AssignStmt)
			switch s.Body.List[len(s.Body.List)-1].(type) {
			case *ast.ReturnStmt, *ast.BranchStmt:
				if assignment == nil || assignment.Tok == token.DEFINE {
					statements = append(statements, s)
				}
			}
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return statements
}

func (s *goSource) pureBlocks(function facts.Span, steps *weights) (blocks []*pureBlock) {
	for _, statement := range s.declarations[function].earlyOut {
		if steps.openers.within(statement) {
			blocks = append(blocks, &pureBlock{span: statement, shape: oneStatement})
		}
	}
	return blocks
}

func (s *goSource) load(edited map[*facts.File]*facts.File) (*analysis.Program, error) {
	return s.program.Revise(edited)
}

// fit leaves out the claims of sequential code, which is most code. Go has no directives for movers.
func (s *goSource) fit(a *Annotation, proposed map[identity]bool) fitness {
	if strings.HasSuffix(string(a.Kind), "-mover") {
		a.Kind = Atomic
	}
	d, known := s.declarations[a.Span]
	if a.sequential || s.claimed[a.identity()] || !known && a.block == nil {
		return needless
	}
	differs := func(name facts.Span) bool { return name != a.Span && !proposed[identity{name, a.Kind, a.Lock}] }
	if _, alone := indentation(a.Span.File, s.start(*a)); !alone || slices.ContainsFunc(d.names, differs) || strings.Contains(a.Lock, "[") {
		return unwritable
	}
	return fits
}

func (s *goSource) start(a Annotation) int32 {
	if a.block != nil {
		return a.Span.Start
	}
	return s.declarations[a.Span].start
}

// indentation returns the text before an offset on its line, and whether that is all blank.
func indentation(file *facts.File, offset int32) (string, bool) {
	text := file.Text[strings.LastIndexByte(file.Text[:offset], '\n')+1 : offset]
	return text, strings.TrimSpace(text) == ""
}

func (s *goSource) edits(annotations []Annotation) (changes []change) {
	for _, a := range slices.SortedFunc(slices.Values(annotations), Annotation.compare) {
		if a.block == nil && s.declarations[a.Span].names[0] != a.Span {
			continue
		}
		indent, _ := indentation(a.Span.File, s.start(a))
		changes = append(changes, insert(a, s.start(a)-int32(len(indent)), indent+"//atomvet:"+a.Text()+"\n"))
	}
	return changes
}

// tidy keeps a formatted file so. A directive changes how fields are aligned, and is set off from a doc comment.
func (*goSource) tidy(e Edit) Edit {
	before := []byte(e.File.Text)
	if formatted, err := format.Source(before); err != nil || string(formatted) != e.File.Text {
		return e
	}
	after, err := format.Source(source.Insert(before, e.Insertions))
	if err != nil {
		return e
	}
	tidied := Edit{File: e.File}
	for _, line := range lineEdits(e.File.Text, string(after)) {
		tidied.Insertions = append(tidied.Insertions, source.Insertion{Offset: int32(line.Start), Text: line.New, Replaces: int32(line.End - line.Start)})
	}
	return tidied
}
