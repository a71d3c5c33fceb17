package golang

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// notePrivateWrite adds a step for a write to memory that no other goroutine can
// reach, if the memory may outlast a round of a loop. That round then leaves
// something behind, and is no mere retry. One location stands for all such memory.
func (l *lowerer) notePrivateWrite(instruction ssa.Instruction) {
	for _, target := range writtenBy(instruction) {
		if _, global := target.(*ssa.Global); global {
			continue
		}
		if at := l.value(target); at.variable != 0 || at.cell == nil || !l.isUnseen(at) || !outlastsRound(target, instruction.Block()) {
			continue
		}
		l.writePrivately()
		return
	}
}

func (l *lowerer) writePrivately() {
	if l.x.private == 0 {
		l.x.private = facts.New[facts.Location](l.DB, "the goroutine's own memory", facts.Span{})
		facts.Stored.Add(l.DB, l.x.private, facts.ThreadLocal)
	}
	l.Access(flow.Access{Kind: facts.Write, Place: flow.Place{Location: l.x.private}, Span: l.here})
}

// writtenBy returns the addresses, maps and slices that an instruction may write through, other than in a callee that has a body.
func writtenBy(instruction ssa.Instruction) []ssa.Value {
	switch i := instruction.(type) {
	case *ssa.Store:
		return []ssa.Value{i.Addr}
	case *ssa.MapUpdate:
		return []ssa.Value{i.Map}
	case *ssa.Call:
		if slices.Contains([]string{"append", "clear", "copy", "delete"}, builtinName(&i.Call)) {
			return i.Call.Args[:1]
		}
		switch f, arguments := resolve(i); {
		case f == nil || f.Blocks != nil || len(arguments) == 0:
		case strings.HasPrefix(f.Name(), "Read"):
			return arguments
		case writesFirstArgument(f):
			return arguments[:1]
		case modelOf(f) == isAtomic && !strings.HasPrefix(f.Name(), "Load"):
			return arguments[:1]
		}
	}
	return nil
}

// outlastsRound reports whether a block may run twice on the same memory, as far as its own function shows.
func outlastsRound(target ssa.Value, block *ssa.BasicBlock) bool {
	switch v := target.(type) {
	case *ssa.FieldAddr:
		return outlastsRound(v.X, block)
	case *ssa.IndexAddr:
		return outlastsRound(v.X, block)
	case *ssa.Slice:
		return outlastsRound(v.X, block)
	case *ssa.Const:
		return false
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeSlice:
		made, _ := v.(ssa.Instruction)
		return made.Block() != block && comesRoundWithout(block, made.Block())
	}
	return true
}

func comesRoundWithout(block, avoided *ssa.BasicBlock) bool {
	seen := map[*ssa.BasicBlock]bool{avoided: true}
	for work := slices.Clone(block.Preds); len(work) > 0; work = work[1:] {
		if at := work[0]; at == block {
			return true
		} else if !seen[at] {
			seen[at], work = true, append(work, at.Preds...)
		}
	}
	return false
}
