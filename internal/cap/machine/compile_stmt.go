package machine

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A scope is a statement around the code being compiled that a jump may target
// or must leave properly: a loop, a claim or a synchronized.
type scope struct {
	loop              *syntax.Loop
	breaks, continues []int32

	claim *syntax.Claim

	synchronized *syntax.Synchronized
	lockSlot     int32
}

func (c *compiler) within(s *scope, body func()) {
	c.scopes = append(c.scopes, s)
	body()
	c.scopes = c.scopes[:len(c.scopes)-1]
	c.leave(s, false)
}

func (c *compiler) leave(s *scope, abruptly bool) {
	switch {
	case s.claim != nil:
		pc := c.emit(opLeave, int32(syntax.Truth(abruptly)), 0, nil)
		c.code[pc].claim = s.claim
	case s.synchronized != nil:
		c.emit(opUnsynchronize, s.lockSlot, 0, s.synchronized.Lock)
	}
}

// unwind leaves the scopes inside target, or all if it is nil, and returns target's.
func (c *compiler) unwind(target *syntax.Loop, isNormalEnd func(*syntax.Claim) bool) *scope {
	for _, s := range slices.Backward(c.scopes) {
		if target != nil && s.loop == target {
			return s
		}
		c.leave(s, s.claim != nil && !isNormalEnd(s.claim))
	}
	return nil
}

func (c *compiler) claimed(claims []*syntax.Claim, body func()) {
	if len(claims) == 0 {
		body()
		return
	}
	pc := c.emit(opEnter, 0, 0, nil)
	c.code[pc].claim = claims[0]
	c.within(&scope{claim: claims[0]}, func() { c.claimed(claims[1:], body) })
}

func (c *compiler) stmt(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.Sequence:
		for _, part := range s.List {
			c.stmt(part)
		}
	case *syntax.Decl:
		for _, v := range s.Vars {
			c.local(v)
		}
	case *syntax.ExprStmt:
		c.discard(s.X)
	case *syntax.Assign:
		c.assign(s)
	case *syntax.If:
		c.branch(s.Cond, func() { c.stmt(s.Then) }, func() { c.stmt(s.Else) })
	case *syntax.Loop:
		c.loop(s)
	case *syntax.Break:
		c.breakTo(s.Target)
	case *syntax.Continue:
		target := c.unwind(s.Target, func(claim *syntax.Claim) bool { return claim == s.Target.Claim })
		target.continues = append(target.continues, c.emit(opJump, 0, 0, s))
	case *syntax.Return:
		c.valueOrZero(s.Value)
		c.unwind(nil, func(claim *syntax.Claim) bool { return claim.Stmt == nil })
		c.emit(opReturn, 0, 0, s)
	case *syntax.Region:
		c.claimed([]*syntax.Claim{s.Claim}, func() { c.stmt(s.Body) })
	case *syntax.Fork:
		c.closure(s.Func)
		c.emit(opFork, 0, 0, s)
	case *syntax.Synchronized:
		c.expr(s.Lock)
		held := &scope{synchronized: s, lockSlot: c.newSlot()}
		c.emit(opSynchronize, held.lockSlot, 0, s.Lock)
		c.within(held, func() { c.stmt(s.Body) })
	}
}

func (c *compiler) breakTo(loop *syntax.Loop) {
	if target := c.unwind(loop, func(*syntax.Claim) bool { return false }); target != nil {
		target.breaks = append(target.breaks, c.emit(opJump, 0, 0, loop))
	} else {
		c.emit(opBreakOut, 0, 0, nil)
	}
}

func (c *compiler) branch(condition syntax.Expr, then, otherwise func()) {
	c.expr(condition)
	toOtherwise := c.emit(opJumpUnless, 0, 0, condition)
	then()
	toEnd := c.emit(opJump, 0, 0, condition)
	c.land(toOtherwise)
	otherwise()
	c.land(toEnd)
}

func (c *compiler) loop(s *syntax.Loop) {
	c.stmt(s.Init)
	self := &scope{loop: s}
	test := func() {
		if s.Cond != nil {
			c.branch(s.Cond, func() {}, func() { c.breakTo(s) })
		}
	}
	head := c.here()
	c.within(self, func() {
		switch s.Kind {
		case syntax.PureWhile:
			c.claimed([]*syntax.Claim{s.Claim}, func() { test(); c.stmt(s.Body) })
		case syntax.DoWhile:
			c.stmt(s.Body)
		default:
			test()
			c.stmt(s.Body)
		}
		c.land(self.continues...)
		if c.stmt(s.Post); s.Kind == syntax.DoWhile {
			test()
		}
		if s.Kind != syntax.Block {
			c.emit(opJump, head, 0, s)
		}
	})
	c.land(self.breaks...)
}

// declare gives a local its slot, and a new box if it lives in memory.
func (c *compiler) declare(v *syntax.Var) {
	c.slots[v] = c.newSlot()
	if v.InMemory() {
		c.emit(opNew, c.addShape(v.Name, v), 0, v)
		c.emit(opSet, c.slots[v], 0, v)
	}
}

func (c *compiler) local(v *syntax.Var) {
	if v.Folded {
		return
	}
	if c.declare(v); v.InMemory() {
		c.initialiseAll([]*syntax.Var{v})
		return
	}
	c.valueOrZero(v.Init)
	c.emit(opSet, c.slots[v], 0, v)
}

func (c *compiler) assign(s *syntax.Assign) {
	v := s.Target.Variable()
	if v.InMemory() {
		c.address(s.Target)
	}
	if s.Op == syntax.Set {
		c.expr(s.Value)
	} else {
		c.update(s)
	}
	if v.InMemory() {
		c.access(opStore, v, s.Target)
	} else {
		c.emit(opSet, c.slots[v], 0, s)
	}
}

// update computes the new value of +=, -=, ++ or --.
func (c *compiler) update(s *syntax.Assign) {
	if v := s.Target.Variable(); v.InMemory() {
		c.emit(opDuplicate, 0, 0, s)
		c.access(opLoad, v, s.Target)
	} else {
		c.read(v, s.Target)
	}
	if s.Value == nil {
		c.constant(Value{n: 1})
	} else {
		c.expr(s.Value)
	}
	op := syntax.Sub
	if s.Op == syntax.AddTo || s.Op == syntax.Inc {
		op = syntax.Add
	}
	c.emit(opBinary, int32(op), 0, s)
}
