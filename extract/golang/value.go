package golang

import (
	"cmp"
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A value is what is known of an SSA value. The term of a pointer to a struct
// is the outermost object that the struct is the only part of its kind in, so
// that the object's lock covers it.
type value struct {
	term  flow.Operand
	parts []value // of a tuple

	// For an address, a map or a slice:
	cell         *cell
	owner, index flow.Operand // the object that the cell belongs to, and which element it is
	holder       *types.Var   // the field or global that holds the container
	within       *types.Var   // the one that holds a struct which is one of several
	slice        flow.Operand // that it is an element of
	guard        guard
	private      bool // it is part of a slice that no other goroutine can reach
	built        bool // it is part of an object that this function made

	// For the address of a local that needs no memory:
	variable flow.Operand
	part     uint32 // the operation that selects a part of it, or anyPart

	// For a closure that runs in place:
	closure  *ssa.Function
	bindings []value
}

// A guard is the lock that a directive asks for.
type guard struct {
	lock      flow.Operand
	forWrites bool
}

const anyPart = ^uint32(0)

// An operationKey tells apart the operations that give equal results for equal operands.
type operationKey struct {
	token  token.Token
	to     types.Type
	field  *types.Var
	cell   *cell
	number uint32
}

func (l *lowerer) operation(key operationKey) uint32 {
	if l.x.operations[key] == 0 {
		l.x.operations[key] = uint32(len(l.x.operations) + 1)
	}
	return l.x.operations[key]
}

func (l *lowerer) derive(key operationKey, x, y flow.Operand) flow.Operand {
	return l.Compute(l.operation(key), cmp.Or(l.seen(x), l.Literal(0)), cmp.Or(l.seen(y), l.Literal(0)), l.here)
}

// kept readies a term to become part of another value. The rules would take an
// object that is an operand to be shared from its birth, so it is let go here instead.
func (l *lowerer) kept(term flow.Operand) flow.Operand {
	if _, isObject := l.objects[term]; isObject {
		l.Expose(term, l.here)
	}
	return l.seen(term)
}

// seen readies a term for an operation whose result depends on it but does not hold it.
func (l *lowerer) seen(term flow.Operand) flow.Operand {
	if _, isObject := l.objects[term]; isObject {
		return l.test(term)
	}
	return term
}

func (l *lowerer) tuple(results []flow.Operand) flow.Operand {
	if len(results) > 1 {
		return l.fresh(results...)
	}
	return l.combine(results...)
}

// combine returns a value that may be, or hold, any of some others.
func (l *lowerer) combine(terms ...flow.Operand) (all flow.Operand) {
	for _, term := range terms {
		if all != 0 && term != 0 {
			all = l.Operate(facts.Computes, all, term, l.here)
		}
		all = cmp.Or(all, term)
	}
	return all
}

// fresh returns a value that depends on some others, and is known to equal nothing.
func (l *lowerer) fresh(terms ...flow.Operand) flow.Operand {
	var all flow.Operand
	for _, term := range terms {
		all = l.combine(all, l.kept(term))
	}
	return l.Operate(facts.Computes, cmp.Or(all, l.Literal(0)), l.Literal(0), l.here)
}

func (l *lowerer) term(v ssa.Value) flow.Operand { return l.value(v).term }

func (l *lowerer) terms(values ...ssa.Value) []flow.Operand {
	terms := make([]flow.Operand, 0, len(values))
	for _, v := range values {
		if v != nil {
			terms = append(terms, l.term(v))
		}
	}
	return terms
}

func (l *lowerer) value(v ssa.Value) value {
	known, ok := l.values[v]
	switch v := v.(type) {
	case *ssa.Const:
		return value{term: l.constant(v), cell: &cell{}}
	case *ssa.Function:
		return value{term: l.FunctionValue(l.x.function(v, l.host))}
	case *ssa.Global:
		if declared, ok := v.Object().(*types.Var); ok {
			return l.guardedGlobal(declared)
		}
	}
	if !ok {
		known.term = l.Opaque("", l.here)
	}
	if known.cell == nil && known.variable == 0 && l.refers(v.Type()) {
		if _, merged := v.(*ssa.Phi); merged {
			l.inherit(&known, v)
		}
		known.cell = l.x.cells.of(v)
		if known.owner == 0 || known.cell.unowned {
			known.owner = known.term
		}
	}
	return known
}

// inherit gives a merged map or slice the owner of the one that it always comes from.
func (l *lowerer) inherit(merged *value, phi ssa.Value) {
	if merged.index = merged.term; len(l.x.cells.of(phi).variables) > 1 {
		merged.index = l.fresh() // the addresses of two fields of one object have one term
	}
	if from := l.origins(phi); len(from) == 1 {
		if _, done := l.values[from[0]]; done && dominates(from[0], phi) {
			source := l.value(from[0])
			merged.owner, merged.holder, merged.guard = source.owner, source.holder, source.guard
		}
	}
}

func dominates(a, b ssa.Value) bool {
	first, ok := a.(ssa.Instruction)
	second, _ := b.(ssa.Instruction)
	return !ok || first.Block() != second.Block() && first.Block().Dominates(second.Block())
}

func (l *lowerer) constant(c *ssa.Const) flow.Operand {
	if c.Value == nil {
		return l.Literal(0)
	}
	switch c.Value.Kind() {
	case constant.Bool:
		if constant.BoolVal(c.Value) {
			return l.Literal(1)
		}
		return l.Literal(0)
	case constant.Int:
		if n, exact := constant.Int64Val(c.Value); exact {
			return l.Literal(n)
		}
	case constant.String:
		if constant.StringVal(c.Value) == "" {
			return l.Literal(0)
		}
	}
	text := c.Value.ExactString()
	if l.x.constants[text] == 0 {
		l.x.constants[text] = l.Opaque(c.Value.String(), facts.Span{})
	}
	return l.x.constants[text]
}

// define records the value of an instruction. The rules follow functions only
// through parameters, results and merges, so any other may be unknown.
func (l *lowerer) define(v ssa.Value, defined value) {
	if is[*types.Signature](v.Type()) && defined.closure == nil && !isTraced(v) {
		defined.term = l.combine(l.Foreign("", l.here), l.test(cmp.Or(defined.term, l.Literal(0))))
	}
	if _, known := l.objects[defined.term]; !known && defined.term > 0 && l.mayBeNew(v) {
		l.objects[defined.term] = false
	}
	l.values[v] = defined
}

// mayBeNew reports whether the rules may follow a value as an object that is not yet shared.
func (l *lowerer) mayBeNew(v ssa.Value) bool {
	if !is[*types.Pointer](v.Type()) && !l.refers(v.Type()) && !is[*types.Interface](v.Type()) {
		return false
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		return true
	case *ssa.UnOp:
		return l.values[v.X].variable != 0 && l.values[v.X].part == 0
	}
	return isTraced(v)
}

func (l *lowerer) newObject() flow.Operand {
	object := l.Allocate(l.here)
	l.objects[object] = true
	return object
}

func isTraced(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.MakeClosure, *ssa.ChangeType, *ssa.Parameter:
		return true
	case *ssa.Call:
		f, _ := resolve(v)
		return f != nil && f.Blocks != nil && f.TypeParams().Len() == 0
	}
	return false
}

func (l *lowerer) binary(i *ssa.BinOp) flow.Operand {
	x, y := l.term(i.X), l.term(i.Y)
	_, xKnown := l.Number(x)
	n, yKnown := l.Number(y)
	ordered := hasInfo(i.X.Type(), types.IsInteger)
	switch {
	case i.Op == token.EQL:
		return l.Operate(facts.Equal, x, y, l.here)
	case i.Op == token.NEQ:
		return l.Not(l.Operate(facts.Equal, x, y, l.here), l.here)
	case ordered && i.Op == token.LSS:
		return l.Operate(facts.Less, x, y, l.here)
	case ordered && i.Op == token.GTR:
		return l.Operate(facts.Less, y, x, l.here)
	case ordered && i.Op == token.LEQ:
		return l.Not(l.Operate(facts.Less, y, x, l.here), l.here)
	case ordered && i.Op == token.GEQ:
		return l.Not(l.Operate(facts.Less, x, y, l.here), l.here)
	case hasInfo(i.Type(), types.IsBoolean):
		return l.Operate(facts.Compares, x, y, l.here)
	case !ordered || xKnown && yKnown: // a sum of constants may wrap round
	case i.Op == token.ADD:
		return l.Operate(facts.Plus, x, y, l.here)
	case i.Op == token.SUB && yKnown:
		return l.Operate(facts.Plus, x, l.Literal(-n), l.here)
	}
	return l.derive(operationKey{token: i.Op}, x, y)
}
