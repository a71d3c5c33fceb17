package explain_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/datalog"
)

// Relations and names are strings here, so no compiler sees a rule file change under a rarely used sentence.
func TestEveryRelationAndNameIsInTheRules(t *testing.T) {
	z := analyzer(t, "default", datalog.Indexed)
	var rules strings.Builder
	for _, source := range z.Sources {
		rules.WriteString(source.Text)
	}
	positions, checked := token.NewFileSet(), 0
	for _, name := range must(filepath.Glob("*.go"))(t) {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		ast.Inspect(must(parser.ParseFile(positions, name, nil, 0))(t), func(n ast.Node) bool {
			if word := literal(n); strings.HasPrefix(word, "/") && !strings.Contains(rules.String(), word) {
				t.Errorf("%v: no rule has the name %s", positions.Position(n.Pos()), word)
			}
			call, isCall := n.(*ast.CallExpr)
			if !isCall || len(call.Args) == 0 || literal(call.Args[0]) == "" {
				return true
			}
			method, _ := call.Fun.(*ast.SelectorExpr)
			if method == nil || !slices.Contains([]string{"all", "first", "value", "holds", "derive", "Match", "premise", "shows"}, method.Sel.Name) {
				return true
			}
			checked++
			takesColumns := call.Ellipsis == token.NoPos && method.Sel.Name != "premise" && method.Sel.Name != "shows"
			if relation, err := z.Rules.Relation(literal(call.Args[0])); err != nil {
				t.Errorf("%v: %v", positions.Position(n.Pos()), err)
			} else if takesColumns && len(relation.Columns) != len(call.Args)-1 {
				t.Errorf("%v: %s has the columns %v", positions.Position(n.Pos()), relation.Name, relation.Columns)
			}
			return true
		})
	}
	if checked == 0 {
		t.Error("no relation is read")
	}
}

func literal(n ast.Node) string {
	if lit, is := n.(*ast.BasicLit); is && lit.Kind == token.STRING {
		text, _ := strconv.Unquote(lit.Value)
		return text
	}
	return ""
}
