package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
)

// call says what a call or a fork may run, and what that is like.
func (e *explainer) call(point facts.Value, r region) (remarks []remark) {
	if e.holds("fork", point) {
		return about(point, "starting a thread moves neither way")
	}
	if e.holds("calls_unknown", point) {
		remarks = about(point, "%s", e.whyUnknown(point))
	}
	for _, row := range e.all("target", point, blank) {
		text := e.calleeText(point, row[1], r.view)
		if e.holds("callee_value", point, blank) {
			text = fmt.Sprintf("may call %s (%s); %s", e.functionName(row[1]), e.where(row[1]), text)
		}
		remarks = append(remarks, about(point, "%s", text)...)
	}
	return remarks
}

func (e *explainer) whyUnknown(point facts.Value) string {
	if e.holds("calls_back", point) {
		return "the function value may come from outside the program, so it may be any function, and is compound"
	}
	return "no function is known to get here as a value, so the call is taken to be compound"
}

func (e *explainer) calleeText(point, callee facts.Value, v view) string {
	if e.holds("external", callee) {
		return e.externalText(callee)
	}
	used := e.value("callee_view", point, v.id, callee, blank)
	way := e.value("call", point, blank)
	atomicity, text := e.value("returns_as", callee, used, way, blank), cmp.Or(e.DB.Label(callee), "it")
	if atomicity == 0 {
		return text + " never " + ways[e.name(way)]
	}
	text += " is " + predicate(e.Word(atomicity))
	if way == facts.Value(facts.Abruptly) || !e.holds("returns_as", callee, used, facts.Value(facts.Normally), atomicity) {
		text += " where it " + ways[e.name(way)]
	}
	if e.name(e.view(used).entry) == "/holding" {
		text += ", given the locks that this call holds"
	}
	return text
}

var ways = map[string]string{"/normal": "returns", "/true": "returns true", "/false": "returns false", "/abrupt": "leaves by a break"}

func (e *explainer) externalText(function facts.Value) string {
	text := fmt.Sprintf("%s is external, and taken to be %s", e.functionName(function), predicate(e.Word(e.value("external_mover", function, blank))))
	if e.holds("trusted", function, facts.Value(facts.Pure)) {
		text += " and pure"
	}
	return text
}
