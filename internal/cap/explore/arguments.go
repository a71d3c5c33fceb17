package explore

import (
	"math/rand/v2"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// mostVariants bounds the argument lists that are tried for one function.
const mostVariants = 256

// variants lists the calls that a client can make of each function, and
// reports whether that is every combination of arguments.
func (x *explorer) variants(functions []*syntax.Func) (calls []machine.Call, complete bool) {
	complete = true
	random := rand.New(rand.NewPCG(3, 4))
	for _, f := range functions {
		domains, count := make([][]machine.Argument, len(f.Params)), 1
		for i, param := range f.Params {
			domains[i] = withThresholds(x.domain(param.Type), param)
			count = min(count*len(domains[i]), mostVariants+1)
		}
		complete = complete && count <= mostVariants
		for number := range min(count, mostVariants) {
			call := machine.Call{Func: f}
			for _, domain := range domains {
				if count > mostVariants && number > 0 {
					call.Args = append(call.Args, domain[random.IntN(len(domain))])
				} else {
					call.Args, number = append(call.Args, domain[number%len(domain)]), number/len(domain)
				}
			}
			calls = append(calls, call)
		}
	}
	return calls, complete
}

// domain lists the arguments for a parameter: small numbers, or two objects of
// the client's, what the globals of that type refer to, and null.
func (x *explorer) domain(t *syntax.Type) (list []machine.Argument) {
	switch t.Kind {
	case syntax.BoolType:
		return []machine.Argument{{Number: 1}, {Number: 0}}
	case syntax.FuncType:
		return []machine.Argument{{Object: 1}}
	case syntax.IntType:
		for _, n := range x.Values {
			list = append(list, machine.Argument{Number: n})
		}
		return list
	default:
	}
	list = []machine.Argument{{Object: 1}, {Object: 2}}
	for _, v := range x.machine.Program().Globals {
		if v.Kind == syntax.Global && v.Type.Name == t.Name && v.Length == 0 && (v.Init != nil || v.FreshLock()) {
			list = append(list, machine.Argument{Global: v})
		}
	}
	if !t.IsLock() {
		list = append(list, machine.Argument{})
	}
	return list
}

// withThresholds adds a few numbers at which the tests of a parameter against
// constants, in its own function, come out otherwise than for small numbers.
func withThresholds(domain []machine.Argument, param *syntax.Var) []machine.Argument {
	const mostAdded = 3
	limit := len(domain) + mostAdded
	syntax.Inspect(param.Func.Body, func(n syntax.Node) bool {
		test, ok := n.(*syntax.Binary)
		if !ok || param.Type.Kind != syntax.IntType || test.Op < syntax.Equal || test.Op > syntax.GreaterEqual {
			return true
		}
		for _, sides := range [][2]syntax.Expr{{test.X, test.Y}, {test.Y, test.X}} {
			name, isName := sides[0].(*syntax.Name)
			bound, isConstant := constantValue(sides[1])
			if !isName || name.Var != param || !isConstant {
				continue
			}
			outcome := func(n int64) (result int64) {
				if result, _ = syntax.Apply(test.Op, n, bound); sides[0] == test.Y {
					result, _ = syntax.Apply(test.Op, bound, n)
				}
				return result
			}
			for _, n := range []int64{bound, bound + 1, bound - 1} {
				if len(domain) < limit && !slices.ContainsFunc(domain, func(a machine.Argument) bool { return outcome(a.Number) == outcome(n) }) {
					domain = append(domain, machine.Argument{Number: n})
				}
			}
		}
		return true
	})
	return domain
}

func constantValue(e syntax.Expr) (value int64, constant bool) {
	switch e := e.(type) {
	case *syntax.Constant:
		return e.Value, true
	case *syntax.Name:
		return e.Var.Value, e.Var.Folded
	case *syntax.Unary:
		value, constant = constantValue(e.X)
		return -value, constant && e.Op == syntax.Sub
	}
	return 0, false
}
