package soundness

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A visit is one thread's run of a verified pure claim, so far.
type visit struct {
	effect bool          // it has forked, or written a stable shared location
	locks  map[int32]int // taken less freed
}

// surelyShared reports whether a write that the machine takes for shared must be
// an effect. One to a captured local or to a working copy need not.
func surelyShared(program *syntax.Program, v *syntax.Var) bool {
	mayBeCopy := func(own *syntax.Var) bool { return own.Kind == syntax.ThreadLocal && own.Type.Struct == v.Struct }
	return v.Kind == syntax.Global || v.Kind == syntax.Field && !slices.ContainsFunc(program.Globals, mayBeCopy)
}

func (v *visit) note(program *syntax.Program, e machine.Event) {
	switch e.Action {
	case machine.Write:
		v.effect = v.effect || !e.Var.Unstable && surelyShared(program, e.Var)
	case machine.Fork:
		v.effect = true
	case machine.Acquire, machine.AcquireRead:
		v.locks[e.Cell]++
	case machine.Release, machine.ReleaseRead:
		v.locks[e.Cell]--
	default:
	}
}

func (v *visit) leftATrace() bool {
	for _, balance := range v.locks {
		v.effect = v.effect || balance != 0
	}
	return v.effect
}

// impure watches random runs of a closed program for a verified pure claim that
// ends normally with an effect. It also counts the normal ends that it saw.
func (o *oracle) impure(v verdicts) (fault string, ends int) {
	const runs, work = 20, 3000
	m, err := machine.New(v.program, o.bounds.Limits)
	if err != nil {
		o.Fatal(err)
	}
	m.Record = true
	random := rand.New(rand.NewPCG(1, 1))
	var s machine.State
	for range runs {
		open := map[int32][]*visit{}
		m.Start(&s)
		for end := m.Work + work; m.Work < end; {
			for _, e := range m.Events {
				visits := open[e.Thread]
				for _, visit := range visits {
					visit.note(v.program, e)
				}
				if !slices.Contains(v.pure, e.Claim) {
					continue
				}
				if e.Action == machine.Enter {
					open[e.Thread] = append(visits, &visit{locks: map[int32]int{}})
					continue
				}
				if open[e.Thread] = visits[:len(visits)-1]; e.Action == machine.Leave {
					if ends++; visits[len(visits)-1].leftATrace() {
						return fmt.Sprintf("the pure claim of line %d has an effect", e.Claim.Keyword.Position().Line), ends
					}
				}
			}
			moves := m.Moves(&s, nil)
			if len(moves) == 0 || m.Step(&s, moves[random.IntN(len(moves))]).Reason != machine.Running {
				break
			}
		}
	}
	return "", ends
}

func TestVerifiedPureClaimsLeaveNoTrace(t *testing.T) {
	o := newOracle(t, "default")
	fault := func(v verdicts) string {
		fault, _ := o.impure(v)
		return fault
	}
	var total int
	for seed := *first; seed < *first+cmp.Or(*programs, 150); seed++ {
		program, err := generate.Parse(generate.Program(seed))
		if err != nil || !program.Closed {
			continue
		}
		v := o.verdicts(generate.ClaimPure(program))
		found, ends := o.impure(v)
		if total += ends; found != "" {
			o.fail(fmt.Sprintf("seed %d", seed), v.program, fault)
		}
	}
	if t.Logf("verified pure claims ended normally %d times", total); total == 0 {
		t.Error("too few for the test to mean anything")
	}
}
