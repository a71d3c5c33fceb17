package golang

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// The parts of the standard library that touch no memory but what they are
// given, and run a function that they are given only before they return.
var (
	quietPackages = []string{
		"bytes", "cmp", "container/list", "maps", "math", "math/bits", "path", "slices", "sort",
		"strconv", "strings", "unicode", "unicode/utf16", "unicode/utf8",
	}
	quietPrefixes = []string{
		"errors.Is", "errors.Join", "errors.New", "fmt.Errorf", "fmt.Sprint", "runtime.Gosched", "runtime.KeepAlive",
		"time.Date", "time.Duration.", "time.Now", "time.Since", "time.Sleep", "time.Time.", "time.Unix", "time.Until",
	}
	// Of those, these functions change their first argument, as do the methods of pointers but for readers.
	writerPrefixes = []string{
		"maps.Copy", "maps.Delete", "maps.Insert", "slices.Append", "slices.Compact", "slices.Delete", "slices.Grow",
		"slices.Insert", "slices.Replace", "slices.Reverse", "slices.SortFunc", "slices.SortStable", "sort.Float64s", "sort.Ints",
		"sort.Slice", "sort.Strings", "strconv.Append", "time.Time.Append", "unicode/utf16.Append", "unicode/utf8.Append", "unicode/utf8.Encode",
	}
	readers = []string{"Available", "Back", "Bytes", "Cap", "Front", "Len", "Replace", "Size", "String"}
)

func hasPrefixIn(prefixes []string, name string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// trusted reports whether a call into the standard library does no more than [lowerer.library] says.
func trusted(f *ssa.Function, arguments []ssa.Value) bool {
	if f == nil || f.Blocks != nil {
		return false
	}
	name := fullName(f)
	path, _, _ := strings.Cut(name, ".")
	switch {
	case path == "container/list":
		return strings.HasPrefix(name, "container/list.List.") || f.Name() == "New"
	case !slices.Contains(quietPackages, path) && !hasPrefixIn(quietPrefixes, name):
		return false
	case f.Signature.Results().Len() > 0 && is[*types.Signature](f.Signature.Results().At(0).Type()):
		// An iterator would run the function later.
		return !slices.ContainsFunc(arguments, func(v ssa.Value) bool { return is[*types.Signature](v.Type()) })
	case path == "slices" || path == "maps" || path == "cmp" || strings.HasPrefix(name, "sort.Slice"):
		return true
	}
	for _, argument := range arguments {
		boxed := types.IsInterface(argument.Type()) || types.IsInterface(elementOf(argument.Type()))
		if boxed && (path != "fmt" && path != "errors" || slices.ContainsFunc(spread(argument), mayRunCode)) {
			return false
		}
	}
	return true
}

// mayRunCode reports whether printing a value may call a method of the program's.
func mayRunCode(v ssa.Value) bool {
	if changed, ok := v.(*ssa.ChangeInterface); ok {
		v = changed.X
	}
	t := v.Type()
	if _, constant := v.(*ssa.Const); constant && !hasInfo(t, types.IsConstType) {
		return false
	}
	if is[*types.Slice](t) {
		t = elementOf(t)
	}
	if name := typeName(t); name != "" {
		return !strings.HasPrefix(name, "time.") && (!hasInfo(t, types.IsConstType) || types.NewMethodSet(t).Len() > 0)
	}
	return !hasInfo(t, types.IsConstType) && !types.Identical(t, types.Universe.Lookup("error").Type())
}

// returnsFirstArgument reports whether the result of a call may share the memory of its first argument.
func (s *shapes) returnsFirstArgument(call *ssa.Call) bool {
	if name := builtinName(&call.Call); name != "" {
		return name == "append" || name == "ssa:wrapnilchk"
	}
	f, arguments := resolve(call)
	return f != nil && !call.Call.IsInvoke() && len(arguments) > 0 && is[*types.Slice](call.Type()) && is[*types.Slice](arguments[0].Type()) &&
		!strings.HasSuffix(fullName(f), ".Clone") && trusted(f, arguments)
}

// sharesBytes reports whether the result of a function is another view of the memory of its first argument.
func sharesBytes(f *ssa.Function) bool {
	return slices.Contains([]string{"bytes.NewBuffer", "bytes.NewReader", "bytes.Buffer.Bytes", "bytes.Buffer.Next", "bytes.Buffer.AvailableBuffer"}, fullName(f))
}

func writesFirstArgument(f *ssa.Function) bool {
	if receiver := f.Signature.Recv(); receiver != nil && is[*types.Pointer](receiver.Type()) {
		return !slices.Contains(readers, f.Name())
	}
	return fullName(f) == "slices.Sort" || strings.HasPrefix(fullName(f), "sort.") && receivers(f) > 0 || hasPrefixIn(writerPrefixes, fullName(f))
}

// library lowers a trusted call as what it does to its arguments.
func (l *lowerer) library(call ssa.CallInstruction, f *ssa.Function, arguments []ssa.Value) value {
	id := l.x.function(f, l.host)
	l.trust(id)
	l.Call(flow.Call{Function: id, Span: l.here})
	var used []flow.Operand
	for i, argument := range arguments {
		used = append(used, l.seen(l.term(argument)))
		if is[*types.Signature](argument.Type()) {
			if read, isQuiet := l.runIterator(argument); isQuiet {
				used = append(used, read)
			} else {
				l.repeat(func() { l.callBack(argument) })
			}
			continue
		}
		for _, given := range spread(argument) {
			used = append(used, l.sweep(facts.Read, given, 0))
			if i == 0 && writesFirstArgument(f) || i > 0 && strings.HasPrefix(f.Name(), "Read") {
				l.sweep(facts.Write, given, l.fresh(l.terms(arguments[1:]...)...))
			}
		}
	}
	if result := call.Value(); result != nil && l.returnsFirstArgument(result) {
		return l.reslice(arguments[0], used...)
	}
	return value{term: l.fresh(used...)}
}

// runIterator lowers the run of an iterator that a trusted function made, which reads its source only then.
func (l *lowerer) runIterator(iterator ssa.Value) (read flow.Operand, isQuiet bool) {
	source, ok := iterator.(*ssa.Call)
	if !ok || !trusted(resolve(source)) {
		return 0, false
	}
	for _, argument := range source.Call.Args {
		read = l.combine(read, l.sweep(facts.Read, argument, 0))
	}
	return read, true
}

func (l *lowerer) trust(f facts.Function) {
	if !l.x.isTrusted[f] {
		l.x.isTrusted[f] = true
		facts.Trusted.Add(l.DB, f, facts.BothMover)
		facts.Trusted.Add(l.DB, f, facts.Pure)
	}
}
