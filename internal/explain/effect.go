package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
)

// A scopeEffect is a fact has_effect(Scope, Way, Grade).
type scopeEffect [3]facts.Value

// A cause is the step that gives a scope an effect.
type cause struct {
	point facts.Value // in the scope itself
	inner *cause      // the callee's, if point is a call
	leaf  facts.Value // the step at the end of the calls
	depth int         // the number of those calls
	text  string      // what that does
}

// cause reads the derivation of an effect, down through calls and without recursion.
func (e *explainer) cause(fact scopeEffect) *cause {
	var callers []*cause
	for next := fact; e.effects[next] == nil && e.err == nil; {
		c := &cause{}
		e.effects[next] = c
		if len(callers) > 0 {
			callers[len(callers)-1].inner = c
		}
		callers = append(callers, c)
		callee := e.readCause(c, next)
		if callee == nil {
			break
		}
		next = scopeEffect(callee)
		c.inner = e.effects[next]
	}
	for i := len(callers) - 1; i >= 0; i-- {
		if c := callers[i]; c.inner != nil {
			c.leaf, c.depth, c.text = c.inner.leaf, c.inner.depth+1, c.inner.text
		}
	}
	return cmp.Or(e.effects[fact], &cause{})
}

// readCause fills in the scope's own step. If that is a call, it returns the callee's effect.
func (e *explainer) readCause(c *cause, fact scopeEffect) (callee []facts.Value) {
	own := e.trace(e.derive("has_effect", fact[:]...), "effect_in", "after_effect")
	if own == nil {
		return nil
	}
	c.point, c.leaf = own[0], own[0]
	d := e.derive("effect_in", own...)
	if effect := d.premise("effect"); effect != nil {
		c.text = e.effectText(effect[0], effect[2])
		return e.derive("effect", effect...).premise("has_effect")
	}
	if unpaired := d.premise("unpaired"); unpaired != nil {
		c.text = e.effectText(unpaired[0], unpaired[2])
	} else if kept := d.premise("keeps_lock"); kept != nil {
		c.text = "ends still holding " + e.lockName(lock{kept[2], kept[3]})
	}
	return nil
}

// effectText says what a step leaves behind, for one of the rules' reasons.
func (e *explainer) effectText(point, reason facts.Value) string {
	switch e.name(reason) {
	case "/write":
		return "writes " + e.variable(point)
	case "/link":
		return fmt.Sprintf("sets a link to %s that later code may check", e.variable(point))
	case "/external_call":
		return e.action(point) + ", which is not declared pure"
	case "/frees_lock":
		return e.action(point) + ", which was taken before"
	case "/retakes_lock":
		return e.action(point) + ", which may have been held before"
	}
	return cmp.Or(e.action(point), "has an effect")
}

// impurity returns the cause of the effect that a scope has on a path to its
// normal end, or nil if it has none.
func (e *explainer) impurity(scope facts.Value, v view) *cause {
	if !e.holds("impure", scope, v.semantics) {
		return nil
	}
	if effect := e.derive("impure", scope, v.semantics).premise("has_effect"); effect != nil {
		return e.cause(scopeEffect(effect))
	}
	return nil
}

// causeText says what a cause does, and where if that is in a callee.
func (e *explainer) causeText(c *cause) string {
	if c.inner == nil {
		return c.text
	}
	return fmt.Sprintf("%s (%s)", c.text, e.where(c.leaf))
}
