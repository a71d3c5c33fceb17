package program

import (
	"fmt"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/google/mangle/ast"
	"github.com/google/mangle/builtin"
	"github.com/google/mangle/functional"
	"github.com/google/mangle/unionfind"
)

// A Builtin is one of Mangle's predicates or functions over numbers, names
// and strings.
type Builtin struct {
	Name  string
	Op    Op
	Infix string // how a comparison is written
	arity int    // or variadic
}

const variadic = -1

// Op marks the built-ins that an engine may compute on small numbers itself.
type Op uint8

// The operations.
const (
	Other Op = iota
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	Plus
	Minus
	Times
)

var builtins = []*Builtin{
	{":lt", Less, "<", 2},
	{":le", LessOrEqual, "<=", 2},
	{":gt", Greater, ">", 2},
	{":ge", GreaterOrEqual, ">=", 2},
	{":match_prefix", Other, "", 2},
	{":string:starts_with", Other, "", 2},
	{":string:ends_with", Other, "", 2},
	{":string:contains", Other, "", 2},
	{":within_distance", Other, "", 3},
	{"fn:plus", Plus, "", variadic},
	{"fn:minus", Minus, "", variadic},
	{"fn:mult", Times, "", variadic},
	{"fn:div", Other, "", variadic},
	{"fn:string:concat", Other, "", variadic},
	{"fn:string:replace", Other, "", 4},
	{"fn:number:to_string", Other, "", 1},
	{"fn:name:to_string", Other, "", 1},
	{"fn:name:root", Other, "", 1},
	{"fn:name:tip", Other, "", 1},
}

// builtinNames lists the functions or the predicates, for a message.
func builtinNames(prefix string) string {
	var names []string
	for _, b := range builtins {
		if strings.HasPrefix(b.Name, prefix) && b.Infix == "" {
			names = append(names, b.Name)
		}
	}
	return strings.Join(names, ", ")
}

// A Reducer is the name of a function that folds a group.
type Reducer string

// The reducers.
const (
	Count Reducer = "fn:count"
	Sum   Reducer = "fn:sum"
	Min   Reducer = "fn:min"
	Max   Reducer = "fn:max"
)

func isReducer(name string) bool {
	r := Reducer(name)
	return r == Count || r == Sum || r == Min || r == Max
}

// Holds asks Mangle whether a predicate is true of args.
func (b *Builtin) Holds(args []facts.Constant) (bool, error) {
	none := unionfind.New()
	holds, _, err := builtin.Decide(ast.NewAtom(b.Name, toMangle(args)...), &none)
	return holds, err
}

// Call asks Mangle for the value of a function.
func (b *Builtin) Call(args []facts.Constant) (facts.Constant, error) {
	call := ast.ApplyFn{Function: ast.FunctionSym{Symbol: b.Name, Arity: len(args)}, Args: toMangle(args)}
	result, err := functional.EvalApplyFn(call, ast.ConstSubstList{})
	if err != nil {
		return facts.Constant{}, err
	}
	return FromMangle(result)
}

func toMangle(constants []facts.Constant) []ast.BaseTerm {
	terms := make([]ast.BaseTerm, len(constants))
	for i, c := range constants {
		terms[i] = ToMangle(c)
	}
	return terms
}

// ToMangle converts a constant. A name that Mangle would refuse becomes a string.
func ToMangle(c facts.Constant) ast.Constant {
	if c.Kind == facts.NumberConstant {
		return ast.Number(c.Number)
	}
	if c.Kind == facts.NameConstant {
		if name, err := ast.Name(c.Text); err == nil {
			return name
		}
	}
	return ast.String(c.Text)
}

// FromMangle is the inverse of [ToMangle].
func FromMangle(c ast.Constant) (facts.Constant, error) {
	switch c.Type {
	case ast.NumberType:
		return facts.Constant{Number: c.NumValue}, nil
	case ast.NameType:
		return facts.Constant{Kind: facts.NameConstant, Text: c.Symbol}, nil
	case ast.StringType:
		return facts.Constant{Kind: facts.StringConstant, Text: c.Symbol}, nil
	default:
		return facts.Constant{}, fmt.Errorf("%v is not a number, a name or a string", c)
	}
}
