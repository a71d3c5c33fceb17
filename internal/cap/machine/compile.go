package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

// A compiler appends one routine at a time to an image.
type compiler struct {
	*image
	textIndex map[string]int64

	slots  map[*syntax.Var]int32
	count  int32 // of slots
	scopes []*scope
}

func compile(program *syntax.Program) *image {
	c := &compiler{textIndex: map[string]int64{}, image: &image{
		program:  program,
		routines: make([]routine, len(program.Funcs)),
		offsets:  make([]int32, len(program.Vars)),
		gates:    map[*syntax.Func]int32{},
	}}
	c.layOut()
	for range program.Structs {
		c.constructors = append(c.constructors, c.reserve())
	}
	for _, s := range program.Structs {
		c.constructor(s)
	}
	for _, f := range program.Funcs {
		c.function(f)
		if len(f.Requires) > 0 {
			c.gate(f)
		}
	}
	c.initialiser = c.reserve()
	c.routine(c.initialiser, nil, func() {
		c.freshLocks(c.shapes[globalsShape].vars)
		c.freshLocks(c.shapes[threadLocalsShape].vars)
		c.initialiseAll(program.Setup)
	})
	c.entries()
	c.fixed.code, c.fixed.routines, c.fixed.constants = len(c.code), len(c.routines), len(c.constants)
	c.fixed.globals = int(c.shapes[globalsShape].size)
	return c.image
}

func (c *compiler) layOut() {
	var shared, own []*syntax.Var
	for _, v := range c.program.Globals {
		switch {
		case v.Folded:
		case v.Kind == syntax.Global:
			shared = append(shared, v)
		default:
			own = append(own, v)
		}
	}
	c.addShape("globals", shared...)
	c.addShape("thread-locals", own...)
	c.addShape("lock")
	c.addShape("object")
	for _, s := range c.program.Structs {
		c.addShape(s.Name, s.Fields...)
	}
}

func (c *compiler) addShape(name string, vars ...*syntax.Var) int32 {
	size := int32(1)
	for _, v := range vars {
		c.offsets[v.Index] = size
		size = min(size+cellCount(v), maxCells+1)
	}
	c.shapes = append(c.shapes, shape{size: size, name: name, vars: vars, function: noFunction})
	return int32(len(c.shapes) - 1)
}

func (c *compiler) reserve() int32 {
	c.routines = append(c.routines, routine{})
	return int32(len(c.routines) - 1)
}

// routine compiles body, which returns 0 if it runs to its end. The variables
// of f, which may be nil, get the first slots.
func (c *compiler) routine(index int32, f *syntax.Func, body func()) {
	r := routine{entry: c.here()}
	c.slots, c.count = nil, 0
	if f != nil {
		r.parameters, c.slots = int32(len(f.Params)), map[*syntax.Var]int32{}
		for _, list := range [][]*syntax.Var{f.Params, f.Captures} {
			for _, v := range list {
				c.slots[v] = c.newSlot()
			}
		}
		c.boxParameters(f)
	}
	body()
	c.constant(Value{})
	c.emit(opReturn, 0, 0, nil)
	r.slots = c.count
	for pc := r.entry; pc < c.here(); pc++ {
		c.code[pc].slots = r.slots
	}
	markLiveSlots(c.code, r.entry)
	c.routines[index] = r
}

func (c *compiler) boxParameters(f *syntax.Func) {
	for _, v := range f.Params {
		if v.InMemory() {
			argument := c.slots[v]
			c.declare(v)
			c.variableAddress(v)
			c.emit(opGet, argument, 0, v)
			c.access(opInitialise, v, v)
		}
	}
}

func (c *compiler) function(f *syntax.Func) {
	c.routine(int32(f.Index), f, func() {
		if f.Body == nil {
			c.emit(opExternal, 0, 1, f)
			c.emit(opReturn, 0, 0, f)
			return
		}
		c.claimed(f.Claims, func() { c.stmt(f.Body) })
	})
}

// gate compiles the call of f by a client, which holds what f requires.
func (c *compiler) gate(f *syntax.Func) {
	c.gates[f] = c.reserve()
	c.routine(c.gates[f], f, func() {
		var locks []int32
		for _, lock := range f.Requires {
			c.expr(lock)
			locks = append(locks, c.newSlot())
			c.emit(opSynchronize, locks[len(locks)-1], 0, lock)
		}
		c.routineValue(int32(f.Index))
		for _, v := range f.Params {
			c.read(v, v)
		}
		c.plainCall(len(f.Params), f)
		for i := len(locks) - 1; i >= 0; i-- {
			c.emit(opUnsynchronize, locks[i], 1, f.Requires[i])
		}
		c.emit(opReturn, 0, 0, f)
	})
}

// constructor compiles new S. The object is in slot 0.
func (c *compiler) constructor(s *syntax.Struct) {
	c.routine(c.constructors[s.Index], nil, func() {
		c.emit(opNew, int32(firstStructShape+s.Index), 0, s)
		c.emit(opSet, c.newSlot(), 0, s)
		c.freshLocks(s.Fields)
		c.initialiseAll(s.Fields)
		c.emit(opGet, 0, 0, s)
		c.emit(opReturn, 0, 0, s)
	})
}

func (c *compiler) entries() {
	c.routine(c.reserve(), nil, func() {
		c.entry = c.here()
		c.freshLocks(c.shapes[threadLocalsShape].vars)
		c.initialiseAll(c.program.ThreadSetup)
		c.bareEntry = c.here()
		c.plainCall(0, nil)
		c.emit(opEnd, 0, 0, nil)
	})
}

// freshLocks gives each lock variable a lock of its own: an initialiser with no value.
func (c *compiler) freshLocks(vars []*syntax.Var) {
	for _, v := range vars {
		if v.FreshLock() {
			c.variableAddress(v)
			c.constant(Value{})
			c.access(opInitialise, v, v)
		}
	}
}

func (c *compiler) initialiseAll(vars []*syntax.Var) {
	for _, v := range vars {
		if v.Init != nil {
			c.variableAddress(v)
			c.expr(v.Init)
			c.access(opInitialise, v, v)
		}
	}
}

func (c *compiler) here() int32 { return int32(len(c.code)) }

func (c *compiler) newSlot() int32 {
	c.count++
	return c.count - 1
}

// emit appends an instruction and returns its pc.
func (c *compiler) emit(op opcode, a, b int32, node syntax.Node) int32 {
	c.code = append(c.code, instruction{op: op, a: a, b: b, node: node})
	return c.here() - 1
}

func (c *compiler) access(op opcode, v *syntax.Var, node syntax.Node) {
	pc := c.emit(op, 0, 0, node)
	c.code[pc].variable = v
}

// land makes jumps go to the next instruction.
func (c *compiler) land(jumps ...int32) {
	for _, pc := range jumps {
		c.code[pc].a = c.here()
	}
}

func (c *compiler) constant(v Value) {
	c.constants = append(c.constants, v)
	c.emit(opConstant, int32(len(c.constants)-1), 0, nil)
}

func (c *compiler) routineValue(index int32) { c.constant(Value{kind: function, n: int64(index)}) }

// plainCall emits a call that no break can end.
func (c *compiler) plainCall(arguments int, node syntax.Node) int32 {
	return c.emit(opCall, int32(arguments), c.here()+1, node)
}
