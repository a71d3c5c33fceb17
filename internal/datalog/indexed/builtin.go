package indexed

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// test compares small numbers itself and leaves the rest to Mangle.
func (j *join) test(s *step) bool {
	if a, b := j.slots[s.Args[0]], j.slots[s.Args[1]]; a|b <= facts.MaxDirect {
		switch s.Builtin.Op {
		case program.Less:
			return (a < b) != s.Negated
		case program.LessOrEqual:
			return (a <= b) != s.Negated
		case program.Greater:
			return (a > b) != s.Negated
		case program.GreaterOrEqual:
			return (a >= b) != s.Negated
		default:
		}
	}
	holds, err := s.Builtin.Holds(j.operands(s.Args))
	return j.check(s, err) && holds != s.Negated
}

// compute does arithmetic on two small numbers itself and leaves the rest to Mangle.
func (j *join) compute(s *step) (value facts.Value, ok bool) {
	if len(s.Args) == 3 && j.slots[s.Args[1]]|j.slots[s.Args[2]] <= facts.MaxDirect {
		a, b := int64(j.slots[s.Args[1]]), int64(j.slots[s.Args[2]])
		switch s.Builtin.Op {
		case program.Plus:
			return j.constants.Number(a + b), true
		case program.Minus:
			return j.constants.Number(a - b), true
		case program.Times:
			return j.constants.Number(a * b), true
		default:
		}
	}
	result, err := s.Builtin.Call(j.operands(s.Args[1:]))
	if err == nil {
		value, err = j.constants.Intern(result)
	}
	return value, j.check(s, err)
}

func (j *join) operands(slots []program.Slot) []facts.Constant {
	constants := make([]facts.Constant, len(slots))
	for i, slot := range slots {
		constants[i] = j.constants.Constant(j.slots[slot])
	}
	return constants
}

// check notes the first failure of a built-in, and reports whether err is nil.
func (j *join) check(s *step, err error) bool {
	if err != nil && j.doubt == nil {
		name := s.Builtin.Infix
		if name == "" {
			name = s.Builtin.Name
		}
		j.doubt = j.rule.Errorf("%s failed: %v", name, err)
	}
	return err == nil
}
