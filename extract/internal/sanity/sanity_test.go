package sanity_test

import (
	"strings"
	"testing"

	"github.com/atomvet/atomvet/extract/internal/sanity"
	"github.com/atomvet/atomvet/facts"
)

func TestFaultsAreFound(t *testing.T) {
	for want, spoil := range map[string]func(db *facts.DB, p []facts.Point){
		"against the order": func(db *facts.DB, p []facts.Point) { facts.Edge.Add(db, p[3], p[1]) },
		"without two edges": func(db *facts.DB, p []facts.Point) { facts.Branch.Add(db, p[1], 0, p[2], p[3]) },
		"may not be defined": func(db *facts.DB, p []facts.Point) {
			term := facts.New[facts.Term](db, "", facts.Span{})
			facts.Result.Add(db, p[1], term)
			facts.Returns.Add(db, p[3], term)
		},
	} {
		db := facts.NewDB()
		f := facts.New[facts.Function](db, "f", facts.Span{})
		diamond := make([]facts.Point, 4)
		for i := range diamond {
			diamond[i] = facts.New[facts.Point](db, "", facts.Span{})
			facts.PointIn.Add(db, diamond[i], f)
		}
		facts.Begins.Add(db, diamond[0], facts.Scope(f))
		for _, side := range diamond[1:3] {
			facts.Edge.Add(db, diamond[0], side)
			facts.Edge.Add(db, side, diamond[3])
		}
		if err := sanity.Check(db); err != nil {
			t.Fatal(err)
		}
		spoil(db, diamond)
		if err := sanity.Check(db); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault that says %q", err, want)
		}
	}
}
