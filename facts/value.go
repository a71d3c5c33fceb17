package facts

import "slices"

// A Value is one column of one fact. Numbers from 0 to MaxDirect stand for
// themselves; every other constant is interned in a [Symbols] table.
type Value uint32

// MaxDirect is the largest number that is its own [Value].
const MaxDirect = 1<<31 - 1

// ConstantKind tells the three kinds of [Constant] apart.
type ConstantKind uint8

// The kinds of constant, as in Mangle.
const (
	NumberConstant ConstantKind = iota
	NameConstant
	StringConstant
)

// A Constant is what a [Value] stands for. A name's Text starts with a slash.
type Constant struct {
	Kind   ConstantKind
	Number int64
	Text   string
}

// Symbols interns constants. The names of the schema have the same [Value] in
// every table. Interning is not safe for concurrent use.
type Symbols struct {
	constants []Constant
	values    map[Constant]Value
}

// vocabulary holds the names of the schema, in the order of their values.
var vocabulary []Constant

// word adds a name to the vocabulary.
func word[T ~uint32](name string) T {
	constant := Constant{Kind: NameConstant, Text: name}
	index := slices.Index(vocabulary, constant)
	if index < 0 {
		index = len(vocabulary)
		vocabulary = append(vocabulary, constant)
	}
	return T(MaxDirect + 1 + uint32(index))
}

// NewSymbols returns a table that holds only the names of the schema.
func NewSymbols() *Symbols {
	s := &Symbols{values: map[Constant]Value{}}
	for _, constant := range vocabulary {
		s.Intern(constant)
	}
	return s
}

// Intern returns the value that stands for c.
func (s *Symbols) Intern(c Constant) Value {
	if c.Kind == NumberConstant && 0 <= c.Number && c.Number <= MaxDirect {
		return Value(c.Number)
	}
	v, known := s.values[c]
	if !known {
		v = MaxDirect + 1 + Value(len(s.constants))
		s.constants = append(s.constants, c)
		s.values[c] = v
	}
	return v
}

// Number interns a number.
func (s *Symbols) Number(n int64) Value { return s.Intern(Constant{Number: n}) }

// Name interns a name such as "/read".
func (s *Symbols) Name(name string) Value { return s.Intern(Constant{Kind: NameConstant, Text: name}) }

// Text interns a string.
func (s *Symbols) Text(text string) Value {
	return s.Intern(Constant{Kind: StringConstant, Text: text})
}

// Constant returns what v stands for.
func (s *Symbols) Constant(v Value) Constant {
	if v <= MaxDirect {
		return Constant{Number: int64(v)}
	}
	return s.constants[v-MaxDirect-1]
}
