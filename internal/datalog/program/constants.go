package program

import (
	"errors"
	"fmt"
	"iter"
	"sync"
	"sync/atomic"

	"github.com/atomvet/atomvet/facts"
)

// Constants ties a program to the symbols of one input. Its methods are safe
// for concurrent use.
type Constants struct {
	program *Program
	values  []facts.Value // for each constant that the program interned

	mu      sync.Mutex
	symbols *facts.Symbols
	written int // bytes of text that functions have made
}

// Bind interns the program's constants in symbols.
func (p *Program) Bind(symbols *facts.Symbols) *Constants {
	c := &Constants{program: p, symbols: symbols}
	bind := func(v facts.Value) {
		if v <= facts.MaxDirect {
			return
		}
		i := int(v - facts.MaxDirect - 1)
		if i >= len(c.values) {
			c.values = append(c.values, make([]facts.Value, i+1-len(c.values))...)
		}
		if c.values[i] == 0 {
			c.values[i] = symbols.Intern(p.Symbols.Constant(v))
		}
	}
	for _, r := range p.Relations {
		for _, stated := range r.Stated {
			for _, v := range stated.Values {
				bind(v)
			}
		}
	}
	for _, rule := range p.Rules {
		for _, operand := range rule.Operands {
			bind(operand.Value)
		}
	}
	return c
}

// Translate returns the value, among the input's, of a constant of the program.
func (c *Constants) Translate(v facts.Value) facts.Value {
	if v <= facts.MaxDirect {
		return v
	}
	return c.values[v-facts.MaxDirect-1]
}

// Slots returns the values of a rule's slots with only its constants set.
func (c *Constants) Slots(rule *Rule) []facts.Value {
	slots := make([]facts.Value, len(rule.Operands))
	for i, operand := range rule.Operands {
		slots[i] = c.Translate(operand.Value)
	}
	return slots
}

// Stated yields the facts of r that the sources write out, in one reused tuple.
func (c *Constants) Stated(r *Relation) iter.Seq[[]facts.Value] {
	return func(yield func([]facts.Value) bool) {
		for _, stated := range r.Stated {
			tuple := make([]facts.Value, stated.Arity)
			for row := range stated.Offsets {
				for i := range tuple {
					tuple[i] = c.Translate(stated.Values[row*stated.Arity+i])
				}
				if !yield(tuple) {
					return
				}
			}
		}
	}
}

// Constant returns what v stands for.
func (c *Constants) Constant(v facts.Value) facts.Constant {
	if v <= facts.MaxDirect {
		return facts.Constant{Number: int64(v)}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.symbols.Constant(v)
}

// Number returns the value of n.
func (c *Constants) Number(n int64) facts.Value {
	if 0 <= n && n <= facts.MaxDirect {
		return facts.Value(n)
	}
	return c.Value(facts.Constant{Number: n})
}

// Value is the inverse of [Constants.Constant].
func (c *Constants) Value(constant facts.Constant) facts.Value {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.symbols.Intern(constant)
}

// A rule that keeps lengthening a string would fill memory with few facts.
const (
	maxTextBytes    = 1 << 14
	maxWrittenBytes = 1 << 30
)

// Intern returns the value of a constant that a rule has computed.
func (c *Constants) Intern(constant facts.Constant) (facts.Value, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(constant.Text) > maxTextBytes {
		return 0, fmt.Errorf("the rule made a string longer than the limit of %d bytes", maxTextBytes)
	}
	if c.written += len(constant.Text); c.written > maxWrittenBytes {
		return 0, fmt.Errorf("the rules made more than the limit of %d bytes of strings", maxWrittenBytes)
	}
	return c.symbols.Intern(constant), nil
}

// ErrTotal is wrapped by the error for passing [Limit.Total].
var ErrTotal = errors.New("the analysis stopped")

// A Limit bounds the facts that rules may derive. It is safe for concurrent use.
type Limit struct {
	Max          int // for untrusted rules; 0 for no limit
	Total        int // for all rules; 0 for no limit
	spent, total atomic.Int64
}

// Spend counts facts that a rule has derived.
func (l *Limit) Spend(rule *Rule, facts int) error {
	if l.Total > 0 && l.total.Add(int64(facts)) > int64(l.Total) {
		return fmt.Errorf("%w at the limit of %d facts in all", ErrTotal, l.Total)
	}
	if l.Max == 0 || rule.Head.Trusted || l.spent.Add(int64(facts)) <= int64(l.Max) {
		return nil
	}
	return rule.Errorf("stopped at the limit of %d facts while deriving %s", l.Max, rule.Head.Name)
}
