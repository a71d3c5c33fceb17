package check

import (
	"context"
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// CustomRelation is what a user's rules define to report findings of their own.
const (
	CustomRelation  = "custom_finding"
	customSignature = CustomRelation + `(/rule_name, Subject, "message")`
)

func customFindings(ctx context.Context, a *analysis.Analysis) ([]result.Finding, error) {
	relation, err := a.Rules.Relation(CustomRelation)
	if err != nil {
		return nil, nil // the user's rules, if any, are only for queries
	}
	if len(relation.Columns) != 3 {
		return nil, fmt.Errorf("%s: %s needs three columns: %s", source.Printable(relation.Position.String()), CustomRelation, customSignature)
	}
	if err := a.Require(ctx, CustomRelation); err != nil {
		return nil, err
	}
	var findings []result.Finding
	for row := range a.Rows(CustomRelation) {
		rule, subject, message := a.DB.Constant(row[0]), row[1], a.DB.Constant(row[2])
		_, builtIn := result.KindOf(a.Word(row[0]))
		switch {
		case rule.Kind != facts.NameConstant || message.Kind != facts.StringConstant:
			return nil, customError(a, row, "must have the form "+customSignature)
		case builtIn:
			return nil, customError(a, row, "takes the name of a built-in finding")
		case !a.IsEntity(CustomRelation, 1, subject) || a.DB.Span(subject).File == nil:
			return nil, customError(a, row, "has a subject that is no place in the program")
		}
		f := newFinding(a, a.Word(row[0]), subject, a.DB.Label(a.Enclosing(subject)))
		f.Message = message.Text
		findings = append(findings, f)
	}
	return findings, nil
}

// customError blames the rule that derived a fact.
func customError(a *analysis.Analysis, row []facts.Value, fault string) error {
	step, _ := a.Derive(CustomRelation, row...)
	return source.Errorf(step.Rule.Span, "%s %s", a.Show(datalog.Fact{Relation: CustomRelation, Tuple: row}), fault)
}
