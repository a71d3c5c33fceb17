package golang

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Generic code is lowered once, and reads and writes as one cell what its user
// may see as a struct. So that cell is merged with the struct's fields.

// typeArguments lists the types that the package gives to each type parameter.
type typeArguments map[*types.TypeParam][]types.Type

func findTypeArguments(info *types.Info, declared []*ssa.Function) typeArguments {
	given := typeArguments{}
	add := func(parameters *types.TypeParamList, argument func(int) types.Type) {
		for i := range parameters.Len() {
			given[parameters.At(i)] = append(given[parameters.At(i)], argument(i))
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(info.Instances), func(a, b *ast.Ident) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		if generic, ok := info.Uses[name].Type().(interface{ TypeParams() *types.TypeParamList }); ok {
			add(generic.TypeParams(), info.Instances[name].TypeArgs.At)
		}
	}
	for _, f := range declared {
		if own := f.Signature.RecvTypeParams(); own.Len() > 0 {
			if named, ok := declaredType(f.Signature.Recv().Type()).(*types.Named); ok {
				add(own, func(i int) types.Type { return named.TypeParams().At(i) })
			}
		}
	}
	return given
}

// each visits the types, other than type parameters, that t may stand for.
func (given typeArguments) each(t types.Type, seen map[*types.TypeParam]bool, visit func(types.Type)) {
	parameter, generic := types.Unalias(t).(*types.TypeParam)
	if !generic {
		visit(t)
	} else if !seen[parameter] {
		seen[parameter] = true
		for _, argument := range given[parameter] {
			given.each(argument, seen, visit)
		}
	}
}

func isTypeParameter(t types.Type) bool {
	_, generic := types.Unalias(t).(*types.TypeParam)
	return generic
}

// noteGeneric merges what a pointer or a slice of a type parameter refers to with the structs that it may be.
func (c *cells) noteGeneric(v ssa.Value) {
	if t := elementOf(v.Type()); isTypeParameter(t) && (is[*types.Pointer](v.Type()) || is[*types.Slice](v.Type())) && !c.isLocal(v) {
		c.typeArguments.each(t, map[*types.TypeParam]bool{}, func(argument types.Type) {
			c.eachPart(argument, func(part *types.Var) { c.of(v).merge(c.variable(part)) })
		})
	}
}

// noteBoxed adds a value to those that go into, or those that come out of, an interface.
func (c *cells) noteBoxed(v ssa.Value, side *[]ssa.Value) {
	if c.refers(v.Type()) && !isTypeParameter(v.Type()) {
		*side = append(*side, v)
	}
}

// mergeBoxed lets a value of a generic type on one side of an interface be any on the other.
func (c *cells) mergeBoxed(side, other []ssa.Value) {
	for _, generic := range side {
		if isTypeParameter(elementOf(generic.Type())) {
			for _, v := range other {
				if is[*types.Pointer](v.Type()) == is[*types.Pointer](generic.Type()) {
					c.alias(v, generic)
				}
			}
		}
	}
}
