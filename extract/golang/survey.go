package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/atomvet/atomvet/facts"
)

// A survey holds what must be known of a whole package before any of it is lowered.
type survey struct {
	*shapes
	said     *directives
	declared []*ssa.Function // in source order, after the package's initialiser
	all      []*ssa.Function // with literals and wrappers
	seen     map[*ssa.Function]bool

	called     map[*ssa.Function]bool
	indirect   map[*ssa.Function]bool // used as values
	escaping   map[*ssa.Function]bool // in a way that the rules do not follow
	invoked    map[string]bool        // the methods called through interfaces
	reachable  map[types.Type]bool    // the types that other packages can get hold of
	asserted   typeutil.Map
	reassigned map[*types.Var]bool // after their struct was made, or their package initialised
	conditions map[*types.Var]*lockPath
	// readLockers is set if a sync.Locker may be one side of an RWMutex.
	readLockers bool
	// ownLockers is set if one may be no lock at all.
	ownLockers bool
	// boxedLocks is set if a lock is put in an interface, whose Unlock may then free it.
	boxedLocks    bool
	typeArguments typeArguments
	lockHolders   []*types.Var // the keys of holdsLock, in a fixed order
	holdsLock     map[*types.Var]bool

	concrete        []types.Type
	implementations map[*types.Func][]*ssa.Function

	inPlace   map[*ssa.MakeClosure]bool
	variables map[*ssa.Alloc]bool
	writtenIn map[*ssa.Function]*ssa.Function
}

func newSurvey(built *ssa.Package, p Package, said *directives) *survey {
	s := &survey{
		shapes: &shapes{p.Types, map[types.Type]bool{}, map[*types.Var]bool{}}, said: said,
		declared: []*ssa.Function{built.Func("init")}, seen: map[*ssa.Function]bool{},
		called: map[*ssa.Function]bool{}, indirect: map[*ssa.Function]bool{}, escaping: map[*ssa.Function]bool{},
		invoked: map[string]bool{}, holdsLock: map[*types.Var]bool{},
		reachable: map[types.Type]bool{}, reassigned: map[*types.Var]bool{}, conditions: map[*types.Var]*lockPath{},
		implementations: map[*types.Func][]*ssa.Function{},
		inPlace:         map[*ssa.MakeClosure]bool{}, variables: map[*ssa.Alloc]bool{}, writtenIn: map[*ssa.Function]*ssa.Function{},
	}
	for _, file := range p.Files {
		for _, declaration := range file.Decls {
			if d, ok := declaration.(*ast.FuncDecl); ok && d.Body != nil && d.Name.Name != "_" {
				object, _ := p.Info.Defs[d.Name].(*types.Func)
				s.declared = append(s.declared, built.Prog.FuncValue(object))
			}
		}
	}
	s.typeArguments = findTypeArguments(p.Info, s.declared)
	for _, f := range s.declared {
		s.discover(f)
		if receiver := f.Signature.Recv(); receiver != nil && f.Signature.RecvTypeParams().Len() == 0 {
			s.noteConcrete(receiver.Type())
		}
	}
	for i := 0; i < len(s.all); i++ {
		for instruction := range instructions(s.all[i]) {
			s.inspect(instruction)
		}
	}
	for _, name := range p.Types.Scope().Names() {
		if token.IsExported(name) {
			s.reach(p.Types.Scope().Lookup(name).Type())
		}
	}
	for _, instance := range p.Info.Instances {
		for argument := range instance.TypeArgs.Types() {
			s.reach(argument)
		}
	}
	return s
}

func (s *survey) discover(f *ssa.Function) {
	if f = origin(f); f.Blocks != nil && !s.seen[f] {
		s.seen[f], s.all = true, append(s.all, f)
	}
}

func (s *survey) inspect(instruction ssa.Instruction) {
	var callee *ssa.Value
	switch i := instruction.(type) {
	case ssa.CallInstruction:
		callee = &i.Common().Value
		if f, _ := resolve(i); f != nil {
			s.discover(f)
			s.called[f] = s.called[f] || f != i.Parent()
			s.readLockers = s.readLockers || fullName(f) == "sync.RWMutex.RLocker"
			if m := modelOf(f); m == forks || m == runsOnce {
				callee = &i.Common().Args[len(i.Common().Args)-1]
				if given, ok := (*callee).(*ssa.Function); ok {
					s.called[origin(given)] = true
				}
			}
		} else if i.Common().IsInvoke() {
			s.invoked[i.Common().Method.Name()] = true
		}
	case *ssa.MakeClosure:
		callee = &i.Fn
		f, _ := i.Fn.(*ssa.Function)
		s.escaping[f] = s.escaping[f] || !s.runsInPlace(i) && slices.ContainsFunc(*i.Referrers(), func(use ssa.Instruction) bool { return !onlyRuns(use, i) })
	case *ssa.MakeInterface:
		s.reach(i.X.Type())
		s.noteConcrete(i.X.Type())
		_, isLock := lockWithin(i.X.Type())
		s.boxedLocks = s.boxedLocks || isLock
		s.ownLockers = s.ownLockers || !isLock && typeName(i.Type()) == "sync.Locker"
	case *ssa.TypeAssert:
		s.asserted.Set(i.AssertedType, true)
	case *ssa.Store:
		s.noteCondition(i)
		s.noteAssignment(i)
	}
	for _, operand := range instruction.Operands(make([]*ssa.Value, 0, 8)) {
		s.noteLockHolder(*operand)
		if f, ok := (*operand).(*ssa.Function); ok {
			s.discover(f)
			if f = origin(f); operand != callee {
				s.indirect[f], s.called[f] = true, true
				s.escaping[f] = s.escaping[f] || !isOnlyCalledBy(instruction, *operand)
			}
		}
	}
}

func (s *survey) noteAssignment(store *ssa.Store) {
	if _, fresh := outermost(store.Addr).(*ssa.Alloc); fresh || isSetup(store.Parent()) {
		return
	}
	if holder, _ := holderOf(store.Addr); holder != nil && loadedFrom(store.Addr) == nil {
		s.reassigned[holder] = true
	}
	s.eachPart(store.Val.Type(), func(part *types.Var) { s.reassigned[part] = true })
}

// onlyRuns reports whether an instruction calls or forks a closure, and passes it nowhere.
func onlyRuns(use ssa.Instruction, closure ssa.Value) bool {
	call, ok := use.(ssa.CallInstruction)
	if !ok {
		return false
	}
	f, _ := resolve(call)
	return modelOf(f) == forks || !slices.Contains(call.Common().Args, closure)
}

// isOnlyCalledBy reports whether an instruction gives a function to one of the package's that does nothing with it but call it.
func isOnlyCalledBy(instruction ssa.Instruction, function ssa.Value) bool {
	call, ok := instruction.(*ssa.Call)
	if !ok {
		return false
	}
	callee, arguments := resolve(call)
	if callee == nil || callee.Blocks == nil || callee.TypeParams().Len() > 0 {
		return false
	}
	for i, argument := range arguments {
		parameter := callee.Params[i]
		if argument == function && slices.ContainsFunc(*parameter.Referrers(), func(use ssa.Instruction) bool { return !onlyRuns(use, parameter) }) {
			return false
		}
	}
	return true
}

// reach notes that other packages may get a value of a type.
func (s *survey) reach(t types.Type) {
	if t = types.Unalias(t); s.reachable[t] {
		return
	}
	s.reachable[t] = true
	switch t := t.(type) {
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			s.reach(argument)
		}
		if t != t.Origin() || t.Obj().Pkg() != s.home {
			s.reach(t.Origin())
			return
		}
		s.reach(t.Underlying())
		for method := range t.Methods() {
			if method.Exported() {
				s.reach(method.Type())
			}
		}
	case *types.Struct:
		for f := range t.Fields() {
			if f.Exported() || f.Embedded() {
				s.reach(f.Type())
			}
		}
	case *types.Signature:
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			s.reach(v.Type())
		}
	case *types.Map:
		s.reach(t.Key())
		s.reach(t.Elem())
	case interface{ Elem() types.Type }:
		s.reach(t.Elem())
	}
}

// start says how a function runs without being called by the package, if it does.
func (s *survey) start(f *ssa.Function) facts.Start {
	object, _ := f.Object().(*types.Func)
	switch {
	case s.escaping[f]:
		return facts.AsEntry
	case f.Synthetic == "package initializer":
		return facts.AsSetup
	case object == nil || f.Synthetic != "" || isSetup(f):
		return 0
	case f.Signature.Recv() != nil:
		if s.reachable[declaredType(f.Signature.Recv().Type())] && (object.Exported() || s.invoked[f.Name()]) {
			return facts.AsEntry
		}
	case f.Name() == "main" && s.home.Name() == "main":
		return facts.AsThread
	case object.Exported():
		return facts.AsEntry
	}
	// What nothing calls yet may be called from anywhere later.
	if !s.called[f] {
		return facts.AsEntry
	}
	return 0
}

func declaredType(receiver types.Type) types.Type {
	if named, ok := types.Unalias(pointedTo(receiver)).(*types.Named); ok {
		return named.Origin()
	}
	return receiver
}
