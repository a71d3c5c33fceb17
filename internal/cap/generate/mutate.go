package generate

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A Mutation is a kind of small change that may break a program.
type Mutation string

// The mutations.
const (
	DropStatement  Mutation = "drop a statement"
	DropValidation Mutation = "drop a validation"
	DropQualifier  Mutation = "drop a qualifier"
	Unwrap         Mutation = "keep only a statement's body"
	SwapSteps      Mutation = "swap two steps"
	RepeatStep     Mutation = "repeat a step"
	WeakenTest     Mutation = "weaken a test"
	NegateTest     Mutation = "negate a test"
	ChangeJump     Mutation = "change a jump"
	ChangeName     Mutation = "use another variable"
	ChangeNumber   Mutation = "change a number"
	AddReader      Mutation = "add an unvalidated reader"
	AddWriter      Mutation = "add a plain writer"
)

// An edit replaces a span of the source.
type edit struct {
	mutation Mutation
	at       facts.Span
	text     string
}

func (e edit) apply() (*syntax.Program, error) {
	return Parse(e.at.File.Text[:e.at.Start] + e.text + e.at.File.Text[e.at.End:])
}

// Mutants yields every valid program that one mutation makes of a program of one file.
func Mutants(program *syntax.Program) iter.Seq2[Mutation, *syntax.Program] {
	return func(yield func(Mutation, *syntax.Program) bool) {
		for _, e := range edits(program) {
			if mutant, err := e.apply(); err == nil && !yield(e.mutation, mutant) {
				return
			}
		}
	}
}

// mutateAtRandom picks the kind first, so that the rare kinds get their turn.
func mutateAtRandom(program *syntax.Program, random *rand.Rand) *syntax.Program {
	var kinds []Mutation
	byKind := map[Mutation][]edit{}
	for _, e := range edits(program) {
		if byKind[e.mutation] == nil {
			kinds = append(kinds, e.mutation)
		}
		byKind[e.mutation] = append(byKind[e.mutation], e)
	}
	for range 10 {
		choices := byKind[kinds[random.IntN(len(kinds))]]
		if mutant, err := choices[random.IntN(len(choices))].apply(); err == nil {
			return mutant
		}
	}
	return program
}

type editor struct {
	program *syntax.Program
	edits   []edit
}

func (e *editor) add(mutation Mutation, at facts.Span, text string) {
	e.edits = append(e.edits, edit{mutation, at, text})
}

var qualifier = regexp.MustCompile(`\b(versioned|threadlocal|private|const) `)

func edits(program *syntax.Program) []edit {
	e, file := &editor{program: program}, program.Files[0]
	for _, f := range program.Funcs {
		if f.Kind <= syntax.Thread {
			syntax.Inspect(f.Body, func(n syntax.Node) bool {
				e.statement(n)
				e.expression(n, f)
				return true
			})
		}
	}
	for _, at := range qualifier.FindAllStringIndex(file.Text, -1) {
		e.add(DropQualifier, facts.Span{File: file, Start: int32(at[0]), End: int32(at[1])}, "")
	}
	for _, v := range program.Globals {
		if v.Kind == syntax.Global && !v.Const && !v.Type.IsLock() {
			e.bystanders(v)
		}
	}
	return e.edits
}

func (e *editor) statement(n syntax.Node) {
	switch s := n.(type) {
	case *syntax.Sequence:
		e.sequence(s.List)
	case *syntax.If:
		e.test(s.Cond)
		e.add(Unwrap, s.Span(), whole(s.Then).Text())
	case *syntax.Loop:
		if e.add(Unwrap, s.Span(), whole(s.Body).Text()); s.Cond != nil {
			e.test(s.Cond)
		}
	case *syntax.Synchronized:
		e.add(Unwrap, s.Span(), whole(s.Body).Text())
	case *syntax.Region:
		e.add(Unwrap, s.Span(), whole(s.Body).Text())
	case *syntax.Fork:
		e.add(Unwrap, s.Span(), whole(s.Func.Body).Text())
	case *syntax.Break:
		e.add(ChangeJump, whole(s), "continue;")
	case *syntax.Continue:
		e.add(ChangeJump, whole(s), "break;")
		e.add(ChangeJump, whole(s), "return;")
	}
}

// whole returns the span of a statement with its semicolon.
func whole(s syntax.Stmt) facts.Span {
	at := s.Span()
	if strings.HasPrefix(at.File.Text[at.End:], ";") && !strings.HasSuffix(at.Text(), ";") {
		at.End++
	}
	return at
}

func (e *editor) sequence(list []syntax.Stmt) {
	for i, s := range list {
		at := whole(s)
		e.add(DropStatement, at, "")
		e.add(RepeatStep, at, at.Text()+" "+at.Text())
		if i > 0 {
			both := at
			both.Start = whole(list[i-1]).Start
			e.add(SwapSteps, both, at.Text()+" "+whole(list[i-1]).Text())
		}
	}
}

func (e *editor) test(condition syntax.Expr) {
	if _, constant := condition.(*syntax.Constant); constant {
		return
	}
	at := condition.Span()
	e.add(NegateTest, at, "!("+at.Text()+")")
	e.add(WeakenTest, at, "("+at.Text()+") || choose()")
	e.add(WeakenTest, at, "("+at.Text()+") && choose()")
	if b, ok := condition.(*syntax.Binary); ok && b.Op <= syntax.And {
		e.add(WeakenTest, at, b.X.Span().Text())
		e.add(WeakenTest, at, b.Y.Span().Text())
	}
}

func (e *editor) expression(n syntax.Node, in *syntax.Func) {
	switch x := n.(type) {
	case *syntax.Constant:
		if x.Type().Kind == syntax.IntType {
			e.add(ChangeNumber, x.Span(), strconv.FormatInt(x.Value^1, 10))
		}
	case *syntax.Name:
		for _, v := range e.program.Vars {
			visible := v.Kind < syntax.Field || v.Func != nil && v.Func.Outermost() == in
			if visible && v.Name != x.Var.Name && v.Type.Name == x.Var.Type.Name && v.Length == x.Var.Length {
				e.add(ChangeName, x.Span(), v.Name)
			}
		}
	case *syntax.Primitive:
		e.primitive(x)
	}
}

func (e *editor) primitive(p *syntax.Primitive) {
	argument := func(i int) string { return p.Args[i].Span().Text() }
	switch p.Op {
	case syntax.VL:
		e.add(DropValidation, p.Span(), "true")
	case syntax.LL:
		e.add(DropValidation, p.Span(), argument(0))
	case syntax.SC, syntax.CAS:
		e.add(DropValidation, p.Span(), fmt.Sprintf("CAS(%[1]s, %[1]s, %[2]s)", argument(0), argument(len(p.Args)-1)))
		e.add(DropValidation, p.Span(), "("+p.Span().Text()+" || true)")
	default:
	}
}

// bystanders adds code that reads or writes a global, or a field of its object, and takes no care.
func (e *editor) bystanders(v *syntax.Var) {
	element := func(v *syntax.Var) string {
		if v.Length > 0 {
			return v.Name + "[0]"
		}
		return v.Name
	}
	place := element(v)
	e.bystander(AddReader, "", "return "+place+";")
	e.bystander(AddWriter, "", place+" = 0;")
	if v.Type.Struct == nil {
		return
	}
	for _, field := range slices.DeleteFunc(slices.Clone(v.Type.Struct.Fields), (*syntax.Var).FreshLock) {
		object, name := fmt.Sprintf("%s o = %s; if (o == null) return 0; ", v.Type.Name, place), "o."+element(field)
		e.bystander(AddReader, "", object+"return "+name+";")
		e.bystander(AddReader, "atomic ", fmt.Sprintf("%[1]sreturn %[2]s == %[2]s;", object, name))
		e.bystander(AddWriter, "", object+name+" = 0;")
	}
}

func (e *editor) bystander(mutation Mutation, claim, body string) {
	file, name := e.program.Files[0], fmt.Sprintf("bystander%d", len(e.program.Funcs))
	text := fmt.Sprintf("\n%sint %s() { %s }\n", claim, name, body)
	if e.program.Closed {
		text += fmt.Sprintf("int %[1]s_saw;\nthread %[1]s_thread { %[1]s_saw = %[1]s(); }\n", name)
	}
	e.add(mutation, facts.Span{File: file, Start: int32(len(file.Text)), End: int32(len(file.Text))}, text)
}
