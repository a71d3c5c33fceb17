package facts

// A DB holds the facts of one program, and the name and place of each entity
// that they mention. It is not safe for concurrent use while it is filled.
type DB struct {
	*Symbols

	rows     [][]Value // by Relation.index; tuples end to end
	entities []entity
}

type entity struct {
	label string
	span  Span
}

// NewDB returns an empty database.
func NewDB() *DB {
	// Entity 0 is never handed out, so that it can mean "none".
	return &DB{Symbols: NewSymbols(), rows: make([][]Value, len(schema)), entities: make([]entity, 1)}
}

// New numbers a fresh entity: a point, a function, a variable and so on. All
// kinds of entity share one dense range of numbers, which starts at 1.
func New[T ~uint32](db *DB, label string, span Span) T {
	db.entities = append(db.entities, entity{label, span})
	return T(len(db.entities) - 1)
}

// Label returns the name that users know an entity by, or "" if it has none.
func (db *DB) Label(id Value) string { return db.entity(id).label }

// Span returns the source of an entity.
func (db *DB) Span(id Value) Span { return db.entity(id).span }

func (db *DB) entity(id Value) entity {
	if int(id) >= len(db.entities) {
		return entity{}
	}
	return db.entities[id]
}

// Rows returns the tuples of r end to end, in the order they were added. A
// tuple may occur twice. The caller must not change them.
func (db *DB) Rows(r *Relation) []Value { return db.rows[r.index] }

func (db *DB) add(r *Relation, tuple ...Value) { db.rows[r.index] = append(db.rows[r.index], tuple...) }
