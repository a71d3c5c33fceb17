package cap

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

var properties = map[syntax.ModifierKind]facts.Property{
	syntax.Atomic: facts.Atomic, syntax.BothMover: facts.BothMover, syntax.LeftMover: facts.LeftMover,
	syntax.RightMover: facts.RightMover, syntax.Pure: facts.Pure, syntax.Compound: facts.Compound,
}

var storage = [...]facts.Storage{
	syntax.Global: facts.Global, syntax.ThreadLocal: facts.ThreadLocal, syntax.Field: facts.Field,
	syntax.Local: facts.Local, syntax.Param: facts.Local,
}

// declare numbers all that code can mention before it is lowered.
func (x *extractor) declare() {
	for _, v := range x.tree.Vars {
		if v.InMemory() && !v.Folded {
			x.declareLocation(v)
		}
	}
	for _, f := range x.tree.Funcs {
		x.functions = append(x.functions, facts.New[facts.Function](x.DB, f.Name, f.NameAt))
	}
	for _, f := range x.tree.Funcs {
		x.describeFunction(f)
	}
	for _, s := range x.tree.Structs {
		var constructor facts.Function
		if slices.ContainsFunc(s.Fields, hasInitialiser) {
			constructor = facts.New[facts.Function](x.DB, "new "+s.Name, s.NameAt)
		}
		x.constructors = append(x.constructors, constructor)
	}
	for _, c := range x.tree.Claims {
		claim := facts.New[facts.Claim](x.DB, "", c.Keyword)
		x.claims = append(x.claims, claim)
		facts.Claims.Add(x.DB, claim, properties[c.Kind], x.functions[c.Func.Outermost().Index])
		if c.Stmt != nil {
			facts.Block.Add(x.DB, claim)
		}
	}
}

func hasInitialiser(v *syntax.Var) bool { return v.Init != nil && !v.Folded }

func (x *extractor) declareLocation(v *syntax.Var) {
	name := v.Name
	if v.Struct != nil {
		name = v.Struct.Name + "." + name
	}
	location := facts.New[facts.Location](x.DB, name, v.NameAt)
	x.locations[v.Index] = location
	facts.Stored.Add(x.DB, location, storage[v.Kind])
	if v.Length > 0 {
		facts.Array.Add(x.DB, location, facts.Number(v.Length))
	}
	if v.Unstable {
		facts.Unstable.Add(x.DB, location)
	}
	if v.Versioned {
		facts.Versioned.Add(x.DB, location)
	}
	// The elements of an array share one initialiser's lock.
	if made, ok := v.Init.(*syntax.Primitive); v.FreshLock() || ok && made.Op == syntax.NewLock && v.Length == 0 {
		facts.OwnLock.Add(x.DB, location)
	}
}

func (x *extractor) describeFunction(f *syntax.Func) {
	id := x.functions[f.Index]
	switch {
	case f.Body == nil:
		facts.External.Add(x.DB, id)
		for _, m := range f.Modifiers {
			if property, ok := properties[m.Kind]; ok {
				facts.Trusted.Add(x.DB, id, property)
			}
		}
		return
	case f.Kind == syntax.Named:
		facts.Named.Add(x.DB, id)
	case f.Parent != nil && f.Outermost().Name != "":
		facts.WrittenIn.Add(x.DB, id, x.functions[f.Outermost().Index])
	}
	switch {
	case f.Kind == syntax.Thread || f == x.tree.Main:
		facts.Starts.Add(x.DB, id, facts.AsThread)
	case f.Kind == syntax.Named && !x.tree.Closed && !f.Has(syntax.Private):
		facts.Starts.Add(x.DB, id, facts.AsEntry)
	}
	for _, v := range f.Captures {
		facts.Captures.Add(x.DB, id, x.locations[v.Index])
	}
}
