package explore

import (
	"math/rand/v2"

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
			domains[i] = x.domain(param.Type)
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
