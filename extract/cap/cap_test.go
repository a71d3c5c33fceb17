package cap_test

import (
	"slices"
	"testing"

	capfacts "github.com/atomvet/atomvet/extract/cap"
	"github.com/atomvet/atomvet/extract/internal/sanity"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/expect"
)

func extract(t *testing.T, text string) *facts.DB {
	t.Helper()
	program, err := generate.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	db := capfacts.Extract(program)
	if err := sanity.Check(db); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return db
}

func TestFactsAreWellFormed(t *testing.T) {
	for _, c := range expect.Cases(t, "../../testdata") {
		extract(t, c.File.Text)
	}
	for seed := range uint64(1000) {
		extract(t, generate.Program(seed))
	}
}

// sources lists the text of the entities in the first column of a relation.
func sources(db *facts.DB, r *facts.Relation) (texts []string) {
	for row := range slices.Chunk(db.Rows(r), len(r.Columns)) {
		texts = append(texts, db.Span(row[0]).Text())
	}
	slices.Sort(texts)
	return texts
}

func TestLowering(t *testing.T) {
	for _, c := range []struct {
		name, body string
		relation   *facts.Relation
		want       []string
	}{
		{"a lock that cannot change is not read", "synchronized (m) v = 1;", facts.Access.Relation, []string{"v"}},
		{"an increment is two steps", "v++;", facts.Access.Relation, []string{"v", "v"}},
		{"a literal condition has one branch", "if (false) v = 1; else w = 1;", facts.Access.Relation, []string{"w"}},
		{"code is repeated until an outcome is tested", "bool ok = CAS(v, 0, 1); w = 1; if (ok) return; v = 2;",
			facts.Access.Relation, []string{"CAS(v, 0, 1)", "CAS(v, 0, 1)", "v", "w", "w"}},
		{"a known outcome leaves no branch", "bool ok = !CAS(v, 0, 1); if (ok == true) w = 1;", facts.Branch.Relation, nil},
		{"every way out leaves a monitor", "synchronized (m) { if (p) return; }", facts.Monitor.Relation, []string{"return", "synchronized (m)", "}"}},
		{"a dead counter is not merged", "int n = 0; while (v) n++;", facts.Merges.Relation, nil},
		{"a live counter is", "int n = 0; while (v) n++; w = n;", facts.Merges.Relation, []string{"while", "while"}},
		{"a test of a parameter does not peel a round", "while (v) { if (p) w = 1; }", facts.Branch.Relation, []string{"p", "v"}},
		{"nor does a result that is set again", "int r = 0; bool done = false; while (!done) { r = v; done = CAS(w, 0, 1); } if (r) return;",
			facts.Access.Relation, []string{"CAS(w, 0, 1)", "CAS(w, 0, 1)", "v"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			db := extract(t, "lock m; int v, w; void f(bool p) { "+c.body+" }")
			if got := sources(db, c.relation); !slices.Equal(got, c.want) {
				t.Errorf("%s is at %q, want %q", c.relation.Name, got, c.want)
			}
		})
	}
}
