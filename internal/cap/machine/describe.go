package machine

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

// A Binding is one part of an outcome, in words.
type Binding struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Describer puts the values of one state into words. It numbers the objects
// of each type as it meets them, after the client's own.
type Describer struct {
	machine *Machine
	state   *State
	names   map[int64]string
	counts  map[string]int
	unseen  []Value // named objects whose fields are not listed yet
}

// Describer returns a describer of s, which may go on stepping.
func (m *Machine) Describer(s *State) *Describer {
	d := &Describer{machine: m, state: s, names: map[int64]string{}, counts: map[string]int{}}
	for i, x := range m.extras {
		if v := s.heap[m.fixed.globals+i]; x.argument.Object > 0 && v.kind == reference {
			kind := m.shapeOf(s, v).name
			d.names[v.n], d.counts[kind] = x.argument.text(x.typ), max(d.counts[kind], x.argument.Object)
			d.unseen = append(d.unseen, v)
		}
	}
	return d
}

// Outcome lists the results of the client's calls, the globals, and the fields
// of the objects that those lead to. A free lock in a variable that cannot
// change is left out.
func (d *Describer) Outcome() (list []Binding) {
	m := d.machine
	for i, x := range m.extras {
		if x.call != nil {
			name := fmt.Sprintf("result of %s in thread %s", x.call, x.thread)
			list = append(list, Binding{name, d.value(d.state.heap[m.fixed.globals+i], x.typ)})
		}
	}
	list = d.fields(list, "", Value{kind: reference})
	for ; len(d.unseen) > 0; d.unseen = d.unseen[1:] {
		object := d.unseen[0]
		name := d.names[object.n]
		if !d.state.available(object, false) {
			list = append(list, Binding{name, "held"})
		}
		list = d.fields(list, name+".", object)
	}
	return list
}

func (d *Describer) fields(list []Binding, prefix string, object Value) []Binding {
	shape := d.machine.shapeOf(d.state, object)
	if shape.function != noFunction {
		for _, box := range d.state.heap[object.n+1 : object.n+int64(shape.size)] {
			list = d.fields(list, prefix, box)
		}
	}
	for _, v := range shape.vars {
		first := object.n + int64(d.machine.offsets[v.Index])
		list = d.variable(list, prefix+v.Name, v, d.state.heap[first:first+int64(cellCount(v))])
	}
	return list
}

// variable lists the cells of v. Of a long array, those like the last are given once.
func (d *Describer) variable(list []Binding, name string, v *syntax.Var, cells []Value) []Binding {
	const longestInFull = 64
	for i, value := range cells {
		element, usual := name, len(cells) > longestInFull && value == cells[len(cells)-1]
		switch {
		case usual && i < len(cells)-1:
			continue
		case usual && !v.FreshLock():
			element += "[any other]"
		case v.Length > 0:
			element += "[" + strconv.Itoa(i) + "]"
		}
		if !v.FreshLock() || v.Assigned {
			list = append(list, Binding{element, d.value(value, v.Type)})
		} else if !d.state.available(value, false) {
			list = append(list, Binding{element, "held"})
		}
	}
	return list
}

func (d *Describer) value(v Value, t *syntax.Type) string {
	switch v.kind {
	case number:
		return numberText(v.n, t)
	case text:
		return `"` + source.Printable(d.machine.texts[v.n]) + `"`
	case function:
		if v.n == idleFunction {
			return "fn#1"
		}
		f := d.machine.program.Funcs[v.n]
		if f.Name == "" {
			return fmt.Sprintf("the fn of line %d", f.NameAt.Position().Line)
		}
		return f.Name
	case reference:
		if d.names[v.n] == "" {
			kind := d.machine.shapeOf(d.state, v).name
			d.counts[kind]++
			d.names[v.n], d.unseen = fmt.Sprintf("%s#%d", kind, d.counts[kind]), append(d.unseen, v)
		}
		return d.names[v.n]
	default:
		return "some value"
	}
}

// Event puts an event into words, or returns "" if it only enters or leaves a claim.
func (d *Describer) Event(e Event) string {
	subject, primitive := Subject(e.Node), ""
	if p, ok := e.Node.(*syntax.Primitive); ok {
		primitive = p.Op.String()
	}
	switch e.Action {
	case Read:
		if primitive != "" {
			subject = "LL(" + subject + ")"
		}
		return subject + " is " + d.value(e.Value, e.Var.Type)
	case Write:
		return strings.TrimSpace(primitive + " " + subject + " = " + d.value(e.Value, e.Var.Type))
	case Fail:
		return primitive + "(" + subject + ") fails"
	case Validate:
		return "VL(" + subject + ") holds"
	case Acquire:
		return "takes " + subject
	case AcquireRead:
		return "takes " + subject + " to read"
	case Release, ReleaseRead:
		return "frees " + subject
	case Choose:
		return fmt.Sprintf("%s is %t", brief(e.Node), e.Holds())
	case Fork:
		return "forks thread " + d.machine.ThreadName(e.Cell)
	default:
		return ""
	}
}

// Subject returns the source of the place or the lock that an event's node acts on.
func Subject(n syntax.Node) string {
	switch n := n.(type) {
	case nil:
		return ""
	case *syntax.Var:
		return n.Name
	case *syntax.Primitive:
		if len(n.Args) > 0 {
			return brief(n.Args[0])
		}
	}
	return brief(n)
}

// brief returns a node's source on one short line.
func brief(n syntax.Node) string {
	const longest = 40
	text := []rune(strings.Join(strings.Fields(n.Span().Text()), " "))
	if len(text) > longest {
		text = append(text[:longest-3], []rune("...")...)
	}
	return source.Printable(string(text))
}
