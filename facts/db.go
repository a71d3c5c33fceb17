package facts

// A DB holds the facts of one program, and the name and place of each entity
// that they mention. It is not safe for concurrent use while it is filled.
type DB struct {
	*Symbols

	rows     [][]Value // by Relation.index; tuples end to end
	entities []entity
	labels   []string
	files    []*File // each once for every run of entities in it
}

// An entity holds no pointer, so the garbage collector skips the millions of them.
type entity struct{ label, file, start, end int32 }

// NewDB returns an empty database.
func NewDB() *DB {
	// Entity 0 is never handed out, so that it can mean "none". So it is with labels and files.
	return &DB{
		Symbols: NewSymbols(), rows: make([][]Value, len(schema)),
		entities: make([]entity, 1), labels: make([]string, 1), files: make([]*File, 1),
	}
}

// New numbers a fresh entity: a point, a function, a variable and so on. All
// kinds of entity share one dense range of numbers, which starts at 1.
func New[T ~uint32](db *DB, label string, span Span) T {
	e := entity{start: span.Start, end: span.End}
	if label != "" {
		e.label, db.labels = int32(len(db.labels)), push(db.labels, label)
	}
	if span.File != nil {
		if span.File != db.files[len(db.files)-1] {
			db.files = push(db.files, span.File)
		}
		e.file = int32(len(db.files) - 1)
	}
	db.entities = push(db.entities, e)
	return T(len(db.entities) - 1)
}

// push is append, but doubles even a large slice, and so copies far less.
func push[T any](list []T, items ...T) []T {
	if len(list)+len(items) > cap(list) {
		list = append(make([]T, 0, 2*len(list)+8*len(items)), list...)
	}
	return append(list, items...)
}

// Label returns the name that users know an entity by, or "" if it has none.
func (db *DB) Label(id Value) string { return db.labels[db.entity(id).label] }

// Span returns the source of an entity.
func (db *DB) Span(id Value) Span {
	e := db.entity(id)
	return Span{db.files[e.file], e.start, e.end}
}

func (db *DB) entity(id Value) entity {
	if int(id) >= len(db.entities) {
		return entity{}
	}
	return db.entities[id]
}

// Rows returns the tuples of r end to end, in the order they were added. A
// tuple may occur twice. The caller must not change them.
func (db *DB) Rows(r *Relation) []Value { return db.rows[r.index] }

func (db *DB) add(r *Relation, tuple ...Value) { db.rows[r.index] = push(db.rows[r.index], tuple...) }
