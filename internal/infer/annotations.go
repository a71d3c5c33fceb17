package infer

import (
	"context"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
)

const anything = datalog.Any

// first returns a fact that fits a pattern, or nil.
func (d *draft) first(relation string, pattern ...facts.Value) []facts.Value {
	for row := range d.Match(relation, pattern...) {
		return row
	}
	return nil
}

func (d *draft) annotation(kind Kind, subject facts.Value) Annotation {
	return Annotation{Kind: kind, Subject: d.DB.Label(subject), Location: d.at(subject)}
}

// spelling lists the relations that the names of locks are read from.
var spelling = []string{"absolute_lock", "array", "loads", "place", "location", "literal", "parameter"}

// locks returns the guards and requires that the draft could add.
func (d *draft) locks(ctx context.Context) ([]Annotation, error) {
	if err := d.Require(ctx, slices.Concat(spelling, []string{"inferred_guard", "inferred_requires"})...); err != nil {
		return nil, err
	}
	var all []Annotation
	for row := range d.Rows("inferred_guard") {
		a := d.annotation(GuardedBy, row[0])
		if a.Lock = d.spellKey(row[2]); d.Word(row[1]) == "writes" {
			a.Kind = WriteGuardedBy
		}
		if d.Has("location", row[2], facts.Value(facts.Field)) {
			a.lockField = d.DB.Label(row[2])
		}
		all = append(all, a)
	}
	for row := range d.Rows("inferred_requires") {
		a := d.annotation(Requires, row[0])
		a.Lock = d.spellLock(row[1], row[2])
		all = append(all, a)
	}
	slices.SortFunc(all, Annotation.compare)
	return slices.DeleteFunc(all, func(a Annotation) bool { return strings.Contains(a.Lock, nameless) }), nil
}

// claims returns the strongest claims of the draft's functions.
func (d *draft) claims(ctx context.Context) ([]Annotation, error) {
	if err := d.Require(ctx, "inferred_claim", "inferred_pure", "coordinates"); err != nil {
		return nil, err
	}
	var all []Annotation
	add := func(kind Kind, function, semantics facts.Value) {
		a := d.annotation(kind, function)
		a.Abstract, a.sequential = d.Word(semantics) == "abstract", !d.Has("coordinates", function)
		all = append(all, a)
	}
	for row := range d.Rows("inferred_claim") {
		add(Kind(d.Word(row[1])), row[0], row[2])
	}
	for row := range d.Rows("inferred_pure") {
		add(Pure, row[0], row[1])
	}
	return all, nil
}

func (d *draft) nearMisses(ctx context.Context) ([]NearMiss, error) {
	if err := d.Require(ctx, slices.Concat(spelling, []string{"near_miss", "stray_access"})...); err != nil {
		return nil, err
	}
	all := []NearMiss{}
	for row := range d.Rows("near_miss") {
		miss := NearMiss{
			Variable: d.DB.Label(row[0]), Location: d.at(row[0]), Extent: d.Word(row[1]), Lock: d.spellKey(row[2]),
			Held: int(d.DB.Constant(row[3]).Number), Total: int(d.DB.Constant(row[4]).Number),
		}
		for stray := range d.Match("stray_access", anything, row[0], anything) {
			miss.Misses = append(miss.Misses, Stray{d.DB.Label(d.Enclosing(stray[0])), d.at(stray[0]), d.Word(stray[2])})
		}
		slices.SortFunc(miss.Misses, func(a, b Stray) int { return a.Compare(b.Location) })
		all = append(all, miss)
	}
	return all, nil
}

// nameless stands for a value that no declaration can mention.
const nameless = "?"

// spellKey writes the lock of a guard's key as a declaration of its variable would.
func (d *draft) spellKey(key facts.Value) string {
	switch lock := d.first("absolute_lock", anything, anything, key); {
	case lock != nil:
		return d.spellLock(lock[0], lock[1])
	case key == 0:
		return "this"
	case d.first("array", key, anything) != nil:
		return d.member(key) + "[#]"
	default:
		return d.member(key)
	}
}

// spellLock writes the lock that the rules call (owner, slot).
func (d *draft) spellLock(owner, slot facts.Value) string {
	switch {
	case slot == 0:
		return d.spellTerm(owner)
	case d.Has("location", slot, facts.Value(facts.Global)):
		return d.spellPlace(slot, 0, owner)
	default:
		return d.spellPlace(slot, owner, 0)
	}
}

func (d *draft) spellTerm(term facts.Value) string {
	if load := d.first("loads", term, anything); load != nil {
		place := d.first("place", load[1], anything, anything, anything)
		return d.spellPlace(place[1], place[2], place[3])
	}
	if d.first("literal", term, anything) != nil || d.first("parameter", anything, anything, term) != nil {
		return d.DB.Label(term)
	}
	return nameless
}

func (d *draft) spellPlace(location, object, index facts.Value) string {
	if d.Has("location", location, facts.Value(facts.Local)) {
		return nameless
	}
	text := d.member(location)
	if object != 0 {
		text = d.spellTerm(object) + "." + text
	}
	if index != 0 {
		text += "[" + d.spellTerm(index) + "]"
	}
	return text
}

// member returns the name of a location, without its struct's.
func (d *draft) member(location facts.Value) string {
	label := d.DB.Label(location)
	return label[strings.LastIndexByte(label, '.')+1:]
}
