package golang

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/facts"
)

func (x *extractor) lowerAll() {
	for _, f := range x.declared {
		x.function(f, nil)
	}
	for i := 0; i < len(x.pending); i++ {
		x.lowerFunction(x.pending[i])
	}
}

// function numbers a function on its first mention, which is in user.
func (x *extractor) function(f, user *ssa.Function) facts.Function {
	f = origin(f)
	if id, known := x.functions[f]; known {
		return id
	}
	object, _ := f.Object().(*types.Func)
	declared := object != nil && (f.Blocks == nil || f.Synthetic == "")
	label, span := "", x.at(f.Pos())
	switch {
	case declared:
		label = x.functionName(object)
	case f.Name() == "init":
		label = "init"
	}
	id := facts.New[facts.Function](x.DB, label, span)
	x.functions[f] = id
	if declared {
		x.unit.Functions[object] = id
	}
	if f.Blocks == nil {
		facts.External.Add(x.DB, id)
		return id
	}
	x.pending = append(x.pending, f)
	if declared {
		facts.Named.Add(x.DB, id)
	} else if user != nil {
		x.writtenIn[f] = cmp.Or(x.writtenIn[user], user)
		facts.WrittenIn.Add(x.DB, id, x.functions[x.writtenIn[f]])
	}
	if how := x.start(f); how != 0 {
		facts.Starts.Add(x.DB, id, how)
	}
	if declared {
		for _, claim := range x.directives.claims[object] {
			facts.Claims.Add(x.DB, facts.New[facts.Claim](x.DB, "", claim.span), claim.property, id)
		}
	}
	return id
}

// origin returns the generic function of which f is an instance, or else f.
func origin(f *ssa.Function) *ssa.Function { return cmp.Or(f.Origin(), f) }

// functionName returns "Type.Method" or "Function", after its package's name if that is another.
func (x *extractor) functionName(f *types.Func) string {
	name := f.Name()
	if receiver := f.Signature().Recv(); receiver != nil {
		if named, ok := types.Unalias(pointedTo(receiver.Type())).(*types.Named); ok {
			name = named.Obj().Name() + "." + name
		}
	}
	return x.qualified(f, name)
}

func (x *extractor) qualified(object types.Object, name string) string {
	if pkg := object.Pkg(); pkg != nil && pkg != x.pkg {
		return pkg.Name() + "." + name
	}
	return name
}

// location numbers a cell on its first mention.
func (x *extractor) location(c *cell) facts.Location {
	if c = c.find(); c.location != 0 {
		return c.location
	}
	label, span, storage := c.description, x.at(c.at), facts.Field
	if named := slices.Concat(c.variables, c.holders); len(named) > 0 {
		label, span = x.qualified(named[0], x.names.of(named[0])), x.at(named[0].Pos())
	}
	if len(c.variables) == 1 && !c.variables[0].IsField() {
		storage = facts.Global
	}
	c.location = facts.New[facts.Location](x.DB, label, span)
	facts.Stored.Add(x.DB, c.location, storage)
	if c.elements {
		facts.Array.Add(x.DB, c.location, facts.Number(x.DB.Number(-1)))
	}
	if c.locks {
		facts.OwnLock.Add(x.DB, c.location)
	}
	for _, v := range c.variables {
		x.unit.Variables[v] = c.location
	}
	matters := func(v *types.Var) bool { return !x.directives.unstable[v] }
	if named := slices.Concat(c.variables, c.holders); len(named) > 0 && !slices.ContainsFunc(named, matters) {
		facts.Unstable.Add(x.DB, c.location)
	}
	return c.location
}

// fieldNames gives each field of the packages seen so far a name such as "Account.balance".
type fieldNames map[*types.Package]map[*types.Var]string

func (n fieldNames) of(v *types.Var) string {
	pkg := v.Pkg()
	if pkg != nil && n[pkg] == nil {
		n[pkg] = map[*types.Var]string{}
		var objects []types.Object
		for _, name := range pkg.Scope().Names() {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
		// After `type B A` both have the same fields, and the earlier one names them.
		slices.SortStableFunc(objects, func(a, b types.Object) int { return cmp.Compare(a.Pos(), b.Pos()) })
		for _, object := range objects {
			if _, isType := object.(*types.TypeName); isType {
				nameFields(n[pkg], object.Name(), object.Type().Underlying())
			} else {
				nameFields(n[pkg], object.Name(), object.Type())
			}
		}
	}
	return cmp.Or(n[pkg][v], v.Name())
}

func nameFields(names map[*types.Var]string, prefix string, t types.Type) {
	switch t := t.(type) {
	case *types.Struct:
		for f := range t.Fields() {
			if names[f] == "" {
				names[f] = strings.Join([]string{prefix, f.Name()}, ".")
				nameFields(names, names[f], f.Type())
			}
		}
	case interface{ Elem() types.Type }:
		nameFields(names, prefix, t.Elem())
	}
}
