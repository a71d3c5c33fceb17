package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A lowerer writes the code of one function, or one copy of it inside another.
type lowerer struct {
	*flow.Body
	*survey
	x        *extractor
	function *ssa.Function
	host     *ssa.Function // the one whose body this is part of
	depth    int           // of the copies around it
	here     facts.Span    // of the instruction at hand

	values map[ssa.Value]value
	// objects holds the terms of the body that may be an object that nothing else has yet; true if it is surely new.
	objects    map[flow.Operand]bool
	labels     []flow.Label // by block
	defers     []deferred
	unwindings []unwinding
	leave      func(results []flow.Operand)
}

func (x *extractor) newLowerer(id facts.Function, f *ssa.Function, start facts.Span) *lowerer {
	return &lowerer{
		Body: x.Body(id, start), survey: x.survey, x: x, function: f, host: f, here: start,
		values: map[ssa.Value]value{}, objects: map[flow.Operand]bool{},
	}
}

func (x *extractor) lowerFunction(f *ssa.Function) {
	id := x.functions[f]
	start := x.DB.Span(facts.Value(id))
	l := x.newLowerer(id, f, start)
	for _, p := range f.Params {
		l.define(p, value{term: l.Parameter(p.Name(), x.at(p.Pos()))})
	}
	// After the declared parameters come the objects that hold their maps, slices and pointers.
	for _, p := range f.Params {
		if v := l.values[p]; l.refers(p.Type()) {
			l.values[p] = value{term: v.term, owner: l.Parameter("the holder of "+p.Name(), x.at(p.Pos())), index: v.term}
		}
	}
	for _, free := range f.FreeVars {
		v := value{term: l.Foreign(free.Name(), x.at(free.Pos()))}
		if x.cells.constants[free] {
			v = value{variable: v.term}
		}
		l.values[free] = v
	}
	l.declareRequires()
	l.leave = func(results []flow.Operand) { l.Return(l.tuple(results), l.here) }
	l.lowerBlocks()
	l.Finish()
}

func (l *lowerer) declareRequires() {
	object, _ := l.function.Object().(*types.Func)
	if l.function.Synthetic != "" {
		return
	}
	for _, path := range l.said.requires[object] {
		if i := slices.IndexFunc(l.function.Params, func(p *ssa.Parameter) bool { return p.Object() == path.parameter }); i >= 0 {
			l.Requires(l.lockAt(path, l.values[l.function.Params[i]], path.parameter.Type()))
		} else {
			l.Requires(l.lockAt(path, value{}, nil))
		}
	}
}

// inline lowers a call as a copy of its callee.
func (l *lowerer) inline(f *ssa.Function, arguments, bindings []value) value {
	inner := &lowerer{
		Body: l.Body, survey: l.survey, x: l.x, function: f, host: l.host, depth: l.depth + 1, here: l.here,
		values: map[ssa.Value]value{}, objects: l.objects,
	}
	for i, p := range f.Params {
		if i < len(arguments) {
			inner.values[p] = arguments[i]
		} else {
			inner.values[p] = value{term: l.fresh(l.Foreign(p.Name(), l.x.at(p.Pos())))}
		}
	}
	for i, free := range f.FreeVars {
		inner.values[free] = bindings[i]
	}
	after, results := l.Label(), make([]value, f.Signature.Results().Len())
	for i := range results {
		results[i].term = l.Variable("")
	}
	inner.leave = func(returned []flow.Operand) {
		for i, term := range returned {
			l.Set(results[i].term, term)
		}
		l.Goto(after)
	}
	inner.lowerBlocks()
	l.Here(after)
	if len(results) == 1 {
		return results[0]
	}
	return value{term: l.Literal(0), parts: results}
}

func (l *lowerer) lowerBlocks() {
	l.labels = make([]flow.Label, len(l.function.Blocks))
	order := reversePostorder(l.function)
	for _, block := range order {
		if slices.ContainsFunc(block.Preds, block.Dominates) {
			l.labels[block.Index] = l.LoopLabel(l.loopAt(block))
		} else {
			l.labels[block.Index] = l.Label()
		}
		for _, instruction := range block.Instrs {
			switch i := instruction.(type) {
			case *ssa.Phi:
				l.values[i] = value{term: l.Variable(i.Comment)}
			case *ssa.Defer:
				if i.DeferStack == nil {
					d := deferred{Defer: i, pending: l.Variable("")}
					l.Set(d.pending, l.Literal(0))
					l.defers = append(l.defers, d)
				}
			}
		}
	}
	for _, block := range order {
		l.Here(l.labels[block.Index])
		for _, instruction := range block.Instrs {
			l.locate(instruction)
			l.instruction(instruction)
		}
	}
	l.unwind()
}

// reversePostorder lists the blocks that can run, each before those that it leads to but for loops.
func reversePostorder(f *ssa.Function) (order []*ssa.BasicBlock) {
	seen := make([]bool, len(f.Blocks))
	var visit func(*ssa.BasicBlock)
	visit = func(block *ssa.BasicBlock) {
		seen[block.Index] = true
		for _, next := range slices.Backward(block.Succs) {
			if !seen[next.Index] {
				visit(next)
			}
		}
		order = append(order, block)
	}
	visit(f.Blocks[0])
	slices.Reverse(order)
	return order
}

// loopAt returns the keyword of the innermost loop around all the code that goes round to head.
func (l *lowerer) loopAt(head *ssa.BasicBlock) facts.Span {
	first, last := token.NoPos, token.NoPos
	for _, block := range append([]*ssa.BasicBlock{head}, head.Preds...) {
		for _, instruction := range block.Instrs {
			if _, merges := instruction.(*ssa.Phi); !merges && instruction.Pos().IsValid() && head.Dominates(block) {
				if first == token.NoPos {
					first = instruction.Pos()
				}
				first, last = min(first, instruction.Pos()), max(last, instruction.Pos())
			}
		}
	}
	if syntax := l.function.Syntax(); syntax != nil {
		keyword := first
		ast.Inspect(syntax, func(n ast.Node) bool {
			around := n != nil && n.Pos() <= first && last < n.End()
			if around && loopBody(n) != nil {
				keyword = n.Pos()
			}
			return around
		})
		first = keyword
	}
	if span := l.x.at(first); span.File != nil {
		return span
	}
	return l.here
}

// locate finds the source of an instruction. One that has none keeps that of the last.
func (l *lowerer) locate(instruction ssa.Instruction) {
	pos := instruction.Pos()
	switch i := instruction.(type) {
	case *ssa.Phi:
		return
	case *ssa.UnOp:
		if _, global := i.X.(*ssa.Global); !pos.IsValid() && !global {
			pos = i.X.Pos()
		}
	case *ssa.If:
		if _, merged := i.Cond.(*ssa.Phi); !merged {
			pos = i.Cond.Pos()
		}
	case *ssa.Return:
		if syntax := l.function.Syntax(); !pos.IsValid() && syntax != nil {
			pos = syntax.End() - 1
		}
	}
	if !pos.IsValid() || l.function.Syntax() == nil && !isSetup(l.function) {
		return
	}
	if span := l.x.at(pos); span.File != nil {
		l.here = span
	}
}

// jump follows an edge, and gives the merged values of its target theirs.
func (l *lowerer) jump(from *ssa.BasicBlock, successor int) {
	to := from.Succs[successor]
	edge := slices.Index(to.Preds, from)
	var assignments [][2]flow.Operand
	for _, instruction := range to.Instrs {
		phi, ok := instruction.(*ssa.Phi)
		if !ok {
			break
		}
		next := l.Variable("")
		l.Set(next, l.term(phi.Edges[edge]))
		assignments = append(assignments, [2]flow.Operand{l.values[phi].term, next})
	}
	for _, a := range assignments {
		l.Set(a[0], a[1])
	}
	l.Goto(l.labels[to.Index])
}

func (l *lowerer) branch(i *ssa.If) {
	ifTrue, ifFalse := l.Label(), l.Label()
	// `x != nil` becomes a branch on x itself.
	if test, ok := i.Cond.(*ssa.BinOp); ok && test.Op == token.NEQ && test.Block() == i.Block() {
		l.Branch(l.Operate(facts.Equal, l.term(test.X), l.term(test.Y), l.here), ifFalse, ifTrue, l.here)
	} else {
		l.Branch(l.term(i.Cond), ifTrue, ifFalse, l.here)
	}
	l.Here(ifTrue)
	l.jump(i.Block(), 0)
	l.Here(ifFalse)
	l.jump(i.Block(), 1)
}

// repeat lowers steps that run any number of times, each time for another element.
func (l *lowerer) repeat(steps func()) {
	head, again, done := l.LoopLabel(l.here), l.Label(), l.Label()
	l.Here(head)
	l.Choose(again, done, l.here)
	l.Here(again)
	l.writePrivately() // the position among the elements
	steps()
	l.Goto(head)
	l.Here(done)
}

// mark lowers a call of println that stands for the edge of a claimed block.
func (l *lowerer) mark(pos token.Pos) (isMarker bool) {
	i := slices.IndexFunc(l.said.blocks, func(b *blockClaim) bool { return b.comment <= pos && pos <= b.comment+token.Pos(blockExit) })
	if i < 0 {
		return false
	}
	b := l.said.blocks[i]
	if l.x.blocks[b] == 0 {
		id := facts.New[facts.Claim](l.DB, "", b.span)
		named := l.host
		if outer := l.writtenIn[named]; outer != nil {
			named = outer
		}
		facts.Claims.Add(l.DB, id, b.property, l.x.functions[named])
		l.x.blocks[b] = facts.Scope(id)
	}
	switch end := l.x.at(b.statement.End() - 1); edge(pos - b.comment) {
	case blockStart:
		l.Begin(l.x.blocks[b], b.span)
	case blockEnd:
		l.End(l.x.blocks[b], facts.Normally, end)
	case blockExit:
		l.End(l.x.blocks[b], facts.Abruptly, end)
	}
	return true
}
