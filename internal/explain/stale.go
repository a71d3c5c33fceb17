package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// A staleWording words one way to trust a stale value. In it FUNCTION is the
// function at fault, READ the state that it read, and STATE the one that it acts on.
type staleWording struct{ how, message, label, help string }

// staleWordings are in order of preference, for an act that is wrong in several ways.
var staleWordings = []staleWording{
	{"/single_wait", "FUNCTION does not check READ again after waiting", "trusts the check from before the wait",
		"wait in a loop that repeats the check"},
	{"/missed_signal", "FUNCTION may wait for a change of READ that has already happened", "waits for a signal that may have gone by",
		"check READ under the lock of the wait, in a loop"},
	{"/late_pin", "FUNCTION counts its use of an entry of READ too late", "raises STATE when the entry may be gone",
		"raise STATE before freeing the lock of the lookup"},
	{"/derived", "FUNCTION may overwrite STATE with an outdated result", "stores what may no longer follow from READ",
		"hold one lock from each change of READ to this store"},
	{"/second_look", "FUNCTION reads STATE again in place of the result of its update", "may see the updates of other threads too",
		"use the value that the update returns"},
	{"/lost_update", "FUNCTION may lose an update to STATE", "writes STATE from the old value",
		"read and write STATE in one critical section, or retry with a compare-and-swap"},
	{"/late_reset", "FUNCTION may drop what was added to STATE since it was read", "resets STATE, whatever it holds by now",
		"read and reset STATE in one critical section, or with one swap"},
	{"/check_then_act", "FUNCTION changes STATE after a check that may be out of date", "writes STATE as if the check still held",
		"check and write STATE in one critical section or one compare-and-swap, or check it again here"},
	{"/check_then_use", "FUNCTION uses STATE after a check that may be out of date", "uses STATE as if it had not changed",
		"check and use STATE in one critical section, or check it again here"},
	{"/shut_meanwhile", "FUNCTION adds to STATE after a check of READ that may be out of date", "adds to STATE, which may have been shut since",
		"check READ in the critical section that adds to STATE"},
}

func (e *explainer) describeStale(f *result.Finding) {
	for _, wording := range staleWordings {
		row := e.first("stale_read", f.Subject, blank, blank, blank, e.atom(wording.how))
		if row == nil {
			continue
		}
		read, gap, state := row[1], row[2], row[3]
		source := cmp.Or(e.value("reads_state", read, blank, blank, blank, blank), state)
		if e.holds("reads_state", read, state, blank, blank, blank) {
			source = state
		}
		words := strings.NewReplacer("FUNCTION", f.Function, "READ", e.Title(source), "STATE", e.Title(state))
		f.Message, f.Label, f.Help = words.Replace(wording.message), words.Replace(wording.label), []string{words.Replace(wording.help)}
		if gap == read {
			verb := "reads "
			if e.mode(read) == "write" {
				verb = "updates "
			}
			f.Related = append(f.Related, e.related(read, result.Read, verb+e.Title(source)+", which may change straight afterwards"))
		} else {
			f.Related = append(f.Related, e.related(read, result.Read, "reads "+e.Title(source)), e.related(gap, result.Gap, e.gapText(gap)))
		}
		e.addRemarks(f, e.changer(source, e.value("point_in", read, blank))...)
		return
	}
	if row := e.first("stale_read", f.Subject, blank, blank, blank, e.atom("/torn")); row != nil {
		e.describeTorn(f, row)
	}
}

// describeTorn words two writes that another thread can get between.
func (e *explainer) describeTorn(f *result.Finding, stale []facts.Value) {
	torn := e.first("torn", f.Subject, blank, blank)
	first, state, earlier, read := stale[1], e.Title(stale[3]), e.Title(torn[1]), torn[2]
	f.Message = fmt.Sprintf("%s writes %s and %s in separate critical sections", f.Function, earlier, state)
	f.Label, f.Help = "only now writes "+state, []string{"write both in one critical section"}
	f.Related = append(f.Related, e.related(first, result.Gap, "writes "+earlier+", and frees the lock"))
	reader := e.functionName(e.value("point_in", read, blank))
	e.addRemarks(f, remark{fmt.Sprintf("in between, %s can read the new %s with the old %s", reader, earlier, state), read, result.Conflict})
}

func (e *explainer) gapText(gap facts.Value) string {
	if e.holds("call", gap, blank) {
		return e.action(gap) + ", which frees the lock"
	}
	return e.action(gap) + ", so another thread can run after this"
}

// changer names a function that can change some state, and prefers another to the one at fault.
func (e *explainer) changer(state, function facts.Value) []remark {
	var chosen []facts.Value
	for _, row := range e.all("shown_change", state, blank, blank) {
		if chosen == nil || chosen[2] == function {
			chosen = row
		}
	}
	if chosen == nil {
		return nil
	}
	who := e.functionName(chosen[2])
	if chosen[2] == function {
		who = "another call of " + who
	}
	return []remark{{fmt.Sprintf("in between, %s can write %s", who, e.Title(state)), chosen[1], result.Conflict}}
}
