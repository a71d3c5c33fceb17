package facts

import (
	"slices"
	"strings"
)

// A Relation describes one relation of the schema.
type Relation struct {
	Name    string
	Columns []Column
	Doc     string

	index int
}

// A Column is one argument of a relation.
type Column struct {
	Name string
	// Entity is true when the column's numbers stand for things in the program.
	Entity bool
}

var schema []*Relation

// Schema lists every relation that an extractor or a profile may supply.
func Schema() []*Relation { return slices.Clone(schema) }

// columnType is the type of a column.
type columnType interface {
	~uint32
	isEntity() bool
}

// declare reads a signature such as "edge(From, To)".
func declare(signature, doc string, entity ...bool) *Relation {
	name, arguments, _ := strings.Cut(strings.TrimSuffix(signature, ")"), "(")
	r := &Relation{Name: name, Doc: doc, index: len(schema)}
	for i, column := range strings.Split(arguments, ", ") {
		r.Columns = append(r.Columns, Column{column, entity[i]})
	}
	schema = append(schema, r)
	return r
}

func isEntity[T columnType]() bool { return T(0).isEntity() }

// Relation1 is a relation with one typed column.
type Relation1[A columnType] struct{ *Relation }

// Relation2 is a relation with two typed columns.
type Relation2[A, B columnType] struct{ *Relation }

// Relation3 is a relation with three typed columns.
type Relation3[A, B, C columnType] struct{ *Relation }

// Relation4 is a relation with four typed columns.
type Relation4[A, B, C, D columnType] struct{ *Relation }

// Add records a fact.
func (r Relation1[A]) Add(db *DB, a A) { db.add(r.Relation, Value(a)) }

// Add records a fact.
func (r Relation2[A, B]) Add(db *DB, a A, b B) { db.add(r.Relation, Value(a), Value(b)) }

// Add records a fact.
func (r Relation3[A, B, C]) Add(db *DB, a A, b B, c C) {
	db.add(r.Relation, Value(a), Value(b), Value(c))
}

// Add records a fact.
func (r Relation4[A, B, C, D]) Add(db *DB, a A, b B, c C, d D) {
	db.add(r.Relation, Value(a), Value(b), Value(c), Value(d))
}

func declare1[A columnType](signature, doc string) Relation1[A] {
	return Relation1[A]{declare(signature, doc, isEntity[A]())}
}

func declare2[A, B columnType](signature, doc string) Relation2[A, B] {
	return Relation2[A, B]{declare(signature, doc, isEntity[A](), isEntity[B]())}
}

func declare3[A, B, C columnType](signature, doc string) Relation3[A, B, C] {
	return Relation3[A, B, C]{declare(signature, doc, isEntity[A](), isEntity[B](), isEntity[C]())}
}

func declare4[A, B, C, D columnType](signature, doc string) Relation4[A, B, C, D] {
	return Relation4[A, B, C, D]{declare(signature, doc, isEntity[A](), isEntity[B](), isEntity[C](), isEntity[D]())}
}
