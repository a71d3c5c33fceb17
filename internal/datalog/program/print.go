package program

import (
	"strings"

	"github.com/atomvet/atomvet/facts"
)

// Format writes a literal, given the text of each of its arguments.
func (l *Literal) Format(args []string) string {
	not := ""
	if l.Negated {
		not = "!"
	}
	switch {
	case l.Kind == Match:
		return not + Call(l.Relation.Name, args)
	case l.Kind == Equal:
		return args[0] + " " + not + "= " + args[1]
	case l.Kind == Apply:
		return args[0] + " = " + Call(l.Builtin.Name, args[1:])
	case l.Builtin.Infix != "" && !l.Negated:
		return args[0] + " " + l.Builtin.Infix + " " + args[1]
	default:
		return not + Call(l.Builtin.Name, args)
	}
}

// Call writes name(args).
func Call(name string, args []string) string { return name + "(" + strings.Join(args, ", ") + ")" }

// FormatConstant writes a constant as Mangle reads it.
func FormatConstant(c facts.Constant) string { return ToMangle(c).String() }
