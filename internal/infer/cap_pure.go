package infer

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// pureBlocks finds the code that looks, and either leaves or goes on as if it
// had not. A block with no jump out of it, or whose values are used after it,
// would make a function atomic only by calling a stale value arbitrary.
func (s *capSource) pureBlocks(function facts.Span, steps *weights) (blocks []*pureBlock) {
	syntax.Inspect(s.functions[function].Body, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Sequence:
			blocks = append(blocks, runsIn(n.List, steps)...)
		case *syntax.Loop:
			if n.Kind == syntax.While && steps.rounds.within(n.Span()) {
				loop := facts.Span{File: n.Keyword.File, Start: n.Keyword.Start, End: n.Span().End}
				blocks = append(blocks, &pureBlock{span: loop, shape: wholeLoop})
			} else if _, braced := n.Body.(*syntax.Sequence); !braced {
				blocks = append(blocks, runsIn([]syntax.Stmt{n.Body}, steps)...)
			}
		case *syntax.Func:
			return false
		}
		return len(blocks) < maxTrials
	})
	return blocks
}

// runsIn returns, for each statement that may jump, the runs that start at the
// last two steps that could open a block, and go on over those that close it.
func runsIn(list []syntax.Stmt, steps *weights) (blocks []*pureBlock) {
	var openers []int
	tried := 0
	for i, statement := range list {
		if steps.openers.within(statement.Span()) {
			openers = append(openers, i)
		}
		if loop, ok := statement.(*syntax.Loop); ok && loop.Kind != syntax.Block || len(openers) == 0 || !mayJump(statement) {
			continue
		}
		last := i
		for j := i + 1; j < len(list) && !steps.openers.within(list[j].Span()) && !isJump(list[j]); j++ {
			if steps.closers.within(list[j].Span()) && !writes(list[j]) {
				last = j
			}
		}
		for _, first := range slices.Backward(openers[max(0, len(openers)-2):]) {
			if block := newRun(list[first:last+1], list[last+1:]); block != nil {
				blocks = append(blocks, block)
			}
		}
		if tried++; tried == maxTrials {
			break
		}
	}
	return blocks
}

// newRun returns nil if the statements after a run need what it computes.
func newRun(run, after []syntax.Stmt) *pureBlock {
	block := &pureBlock{span: run[0].Span(), shape: oneStatement}
	if len(run) > 1 {
		block.span.End, block.shape = run[len(run)-1].Span().End, manyStatements
	}
	switch run[len(run)-1].(type) {
	case *syntax.ExprStmt, *syntax.Assign:
		block.span.End = following(block.span, ';') + 1
	}
	for i, statement := range run {
		declaration, _ := statement.(*syntax.Decl)
		for _, v := range localsSetBy(statement) {
			next := slices.IndexFunc(after, func(s syntax.Stmt) bool { return mentions(s, v) })
			switch {
			case next < 0:
			case !overwrites(after[next], v):
				return nil
			case declaration == nil:
			case i == 0 && len(declaration.Vars) == 1 && v.Init != nil && !v.InMemory():
				block.shape, block.declared = declaredFirst, v.NameAt
			default:
				return nil
			}
		}
	}
	return block
}

// localsSetBy returns the locals that a statement declares, or assigns other than just before a jump.
func localsSetBy(statement syntax.Stmt) (locals []*syntax.Var) {
	if declaration, ok := statement.(*syntax.Decl); ok {
		return declaration.Vars
	}
	syntax.Inspect(statement, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Sequence:
			return len(n.List) == 0 || !isJump(n.List[len(n.List)-1]) || n == statement
		case *syntax.Assign:
			if v := n.Target.Variable(); v.Kind >= syntax.Local {
				locals = append(locals, v)
			}
		}
		return true
	})
	return locals
}

// writes reports whether a statement assigns what is no local.
func writes(statement syntax.Stmt) bool {
	return contains(statement, func(n syntax.Node) bool {
		assign, ok := n.(*syntax.Assign)
		return ok && assign.Target.Variable().Kind < syntax.Local
	})
}

func overwrites(statement syntax.Stmt, v *syntax.Var) bool {
	assign, ok := statement.(*syntax.Assign)
	return ok && assign.Op == syntax.Set && assign.Target.Variable() == v && !mentions(assign.Value, v)
}

func mentions(n syntax.Node, v *syntax.Var) bool {
	return contains(n, func(n syntax.Node) bool {
		name, ok := n.(*syntax.Name)
		return ok && name.Var == v
	})
}

func isJump(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Return, *syntax.Break, *syntax.Continue:
		return true
	}
	return false
}

// mayJump reports whether a statement holds a jump to somewhere outside it, and is not just that.
func mayJump(statement syntax.Stmt) bool {
	outside := func(target *syntax.Loop) bool { return target == nil || target.Span().Start < statement.Span().Start }
	return !isJump(statement) && contains(statement, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Return:
			return true
		case *syntax.Break:
			return outside(n.Target)
		case *syntax.Continue:
			return outside(n.Target)
		case *syntax.Call:
			return n.MayBreak && outside(n.BreakTarget)
		}
		return false
	})
}

func contains(root syntax.Node, is func(syntax.Node) bool) (found bool) {
	syntax.Inspect(root, func(n syntax.Node) bool {
		found = found || is(n)
		return !found
	})
	return found
}
