package explore

import "github.com/atomvet/atomvet/internal/cap/syntax"

// A footprint is all that some code and its callees might do. It only steers
// the search: no refutation rests on it.
type footprint struct {
	claims   map[*syntax.Claim]bool
	funcs    map[*syntax.Func]bool
	writes   map[*syntax.Var]bool // has a key for each variable mentioned
	locks    map[*syntax.Var]bool // the global locks used; nil stands for any other lock
	external *syntax.Func
	asserts  bool
}

func (f *footprint) reaches(claim *syntax.Claim) bool { return f.claims[claim] }

// affects reports whether running one before, after or during the other could matter.
func (f *footprint) affects(other *footprint) bool {
	for v, written := range f.writes {
		if alsoWritten, mentioned := other.writes[v]; mentioned && (written || alsoWritten) {
			return true
		}
	}
	for lock := range f.locks {
		if other.locks[lock] || other.locks[nil] || lock == nil && len(other.locks) > 0 {
			return true
		}
	}
	return false
}

// reach computes footprints. A call of a function value is taken to reach every
// function that is used as a value and has that many parameters.
type reach struct {
	program     *syntax.Program
	known       map[*syntax.Func]*footprint
	values      map[int][]*syntax.Func
	hasExternal bool
	visited     int        // nodes, over all footprints
	whole       *footprint // of the program
}

// mostVisited bounds the work on footprints, which can be quadratic. Past it,
// any code is taken to do all that the program does.
const mostVisited = 5_000_000

func newReach(program *syntax.Program) *reach {
	r := &reach{program: program, known: map[*syntax.Func]*footprint{}, values: map[int][]*syntax.Func{}}
	for _, f := range program.Funcs {
		if r.hasExternal = r.hasExternal || f.Body == nil; f.UsedAsValue {
			r.values[len(f.Params)] = append(r.values[len(f.Params)], f)
		}
	}
	return r
}

// ofFunc returns the footprint of a thread that calls f.
func (r *reach) ofFunc(f *syntax.Func) *footprint {
	if r.known[f] == nil && r.visited > mostVisited {
		if r.whole == nil {
			r.whole = r.of(appendNodes(appendNodes(nil, r.program.Globals), r.program.Funcs))
		}
		r.known[f] = r.whole
	}
	if r.known[f] == nil {
		r.known[f] = r.of(appendNodes([]syntax.Node{f}, r.program.ThreadSetup))
	}
	return r.known[f]
}

// external returns an external function that a claim reaches, if it finds one.
// Otherwise the search is cut where such a function's result is needed.
func (r *reach) external(claim *syntax.Claim) *syntax.Func {
	switch {
	case !r.hasExternal || r.visited > mostVisited:
		return nil
	case claim.Stmt != nil:
		return r.of([]syntax.Node{claim.Stmt}).external
	}
	return r.of([]syntax.Node{claim.Func}).external
}

// ofThreads returns the footprint of what a closed program runs.
func (r *reach) ofThreads() *footprint {
	roots := appendNodes(nil, r.program.Globals)
	for _, f := range r.program.Funcs {
		if f.Kind == syntax.Thread || f == r.program.Main {
			roots = append(roots, f)
		}
	}
	return r.of(roots)
}

// uncalled returns the functions of a closed program that no thread reaches,
// and that one more thread could start with.
func (r *reach) uncalled() (list []*syntax.Func) {
	live, called := r.ofThreads(), map[*syntax.Func]bool{}
	for _, f := range r.program.Funcs {
		syntax.Inspect(f.Body, func(n syntax.Node) bool {
			if value, ok := n.(*syntax.FuncValue); ok && value.Func != f {
				called[value.Func] = true
			}
			return f.Kind <= syntax.Thread
		})
	}
	for _, f := range r.program.Funcs {
		if f.Kind == syntax.Named && f.Body != nil && !f.MayBreak && !live.funcs[f] && !called[f] {
			list = append(list, f)
		}
	}
	return list
}

func appendNodes[T syntax.Node](list []syntax.Node, more []T) []syntax.Node {
	for _, n := range more {
		list = append(list, n)
	}
	return list
}

func (r *reach) of(pending []syntax.Node) *footprint {
	f := &footprint{claims: map[*syntax.Claim]bool{}, funcs: map[*syntax.Func]bool{}, writes: map[*syntax.Var]bool{}, locks: map[*syntax.Var]bool{}}
	built, dispatched := map[*syntax.Struct]bool{}, map[int]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		syntax.Inspect(pending[0], func(n syntax.Node) bool {
			r.visited++
			switch n := n.(type) {
			case *syntax.Func:
				return f.enter(n)
			case *syntax.FuncValue:
				pending = append(pending, n.Func)
			case *syntax.Call:
				if n.Func == nil && !dispatched[len(n.Args)] {
					dispatched[len(n.Args)], pending = true, appendNodes(pending, r.values[len(n.Args)])
				}
			case *syntax.New:
				if n.Struct != nil && !built[n.Struct] {
					built[n.Struct], pending = true, append(pending, n.Struct)
				}
			default:
				f.note(n)
			}
			return true
		})
	}
	return f
}

// enter reports whether a function is new to the footprint.
func (f *footprint) enter(function *syntax.Func) bool {
	if f.funcs[function] {
		return false
	}
	f.funcs[function] = true
	if function.Body == nil && f.external == nil {
		f.external = function
	}
	for _, claim := range function.Claims {
		f.claims[claim] = true
	}
	for _, lock := range function.Requires {
		f.lock(lock)
	}
	return true
}

func (f *footprint) note(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Region:
		f.claims[n.Claim] = true
	case *syntax.Assign:
		f.mention(n.Target, true)
	case syntax.Place:
		f.mention(n, false)
	case *syntax.Synchronized:
		f.lock(n.Lock)
	case *syntax.Primitive:
		switch {
		case n.Op <= syntax.Wait:
			f.lock(n.Args[0])
		case n.Op == syntax.Assert:
			f.asserts = true
		case n.Op == syntax.CAS || n.Op == syntax.SC || n.Op == syntax.LL:
			place, _ := n.Args[0].(syntax.Place)
			f.mention(place, true) // an LL writes the thread's link
		}
	}
}

func (f *footprint) mention(place syntax.Place, written bool) {
	if v := place.Variable(); v.Kind <= syntax.Field || v.Captured {
		f.writes[v] = f.writes[v] || written
	}
}

func (f *footprint) lock(e syntax.Expr) {
	if place, ok := e.(syntax.Place); ok {
		if v := place.Variable(); v.Kind == syntax.Global && v.FreshLock() && !v.Assigned {
			f.locks[v] = true
			return
		}
	}
	f.locks[nil] = true
}
