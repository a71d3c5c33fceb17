package analysis

import (
	_ "embed"

	"github.com/atomvet/atomvet/facts"
)

//go:embed labels.mg
var nameDeclarations string

// The relations of labels.mg. They are as large as the program, so they are
// filled in only where they may be read.
var (
	nameOf     = &facts.Relation{Name: "name_of", Columns: []facts.Column{{Name: "Entity", Entity: true}, {Name: "Name"}}}
	positionOf = &facts.Relation{Name: "position_of", Columns: []facts.Column{
		{Name: "Entity", Entity: true}, {Name: "File"}, {Name: "Line"}, {Name: "Column"},
	}}
)

// Inputs lists the relations whose facts are given and not derived.
func Inputs() []*facts.Relation { return append(facts.Schema(), nameOf, positionOf) }

// ReadsNames reports whether a relation is empty without [Options.Names].
func ReadsNames(relation string) bool { return relation == nameOf.Name || relation == positionOf.Name }

// addNames describes each entity that the input mentions.
func addNames(input map[string][]facts.Value, db *facts.DB) {
	var mentioned []bool
	for _, r := range facts.Schema() {
		for i, v := range input[r.Name] {
			if r.Columns[i%len(r.Columns)].Entity && v <= facts.MaxDirect {
				if missing := int(v) + 1 - len(mentioned); missing > 0 {
					mentioned = append(mentioned, make([]bool, missing)...)
				}
				mentioned[v] = true
			}
		}
	}
	var names, positions []facts.Value
	for id, is := range mentioned {
		entity := facts.Value(id)
		if label := db.Label(entity); is && label != "" {
			names = append(names, entity, db.Text(label))
		}
		if span := db.Span(entity); is && span.File != nil {
			p := span.Position()
			positions = append(positions, entity, db.Text(p.File), facts.Value(p.Line), facts.Value(p.Column))
		}
	}
	input[nameOf.Name], input[positionOf.Name] = names, positions
}
