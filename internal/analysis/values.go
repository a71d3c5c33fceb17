package analysis

import (
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
)

// An entity without a name is shown by at most this many characters of its source.
const longestSnippet = 24

// Word returns a name of the rules as users spell it: /both_mover is "both-mover".
func (p *Program) Word(v facts.Value) string { return config.Word(p.DB.Constant(v).Text) }

// IsEntity reports whether a value in a column stands for something in the program.
func (a *Analysis) IsEntity(relation string, column int, v facts.Value) bool {
	if a.entities == nil {
		a.entities = a.Entities(Inputs())
	}
	return v != 0 && v <= facts.MaxDirect && a.entities.Column(relation, column)
}

// Enclosing returns the named function or thread that a function, a point or a
// claim is written in. It returns any other entity itself.
func (p *Program) Enclosing(entity facts.Value) facts.Value {
	if p.DB.Label(entity) != "" {
		return entity
	}
	if p.owners == nil {
		p.owners = map[facts.Value]facts.Value{}
		for _, r := range []*facts.Relation{facts.PointIn.Relation, facts.Claims.Relation, facts.WrittenIn.Relation} {
			for row := range p.rows(r) {
				p.owners[row[0]] = row[len(row)-1]
			}
		}
	}
	if owner, known := p.owners[entity]; known {
		return p.Enclosing(owner)
	}
	return entity
}

// Title returns an entity's name, or else the start of its source, or else "".
func (p *Program) Title(entity facts.Value) string {
	if label := p.DB.Label(entity); label != "" {
		return label
	}
	text := p.DB.Span(entity).Text()
	line, _, more := strings.Cut(text[:min(len(text), 4*longestSnippet+4)], "\n")
	if runes := []rune(strings.TrimSpace(line)); more || len(runes) > longestSnippet {
		return string(runes[:min(len(runes), longestSnippet)]) + "..."
	}
	return line
}

// ShowEntity writes an entity for people, as in "withdraw@bank.cap:13:12".
func (p *Program) ShowEntity(entity facts.Value) string {
	title, span := p.Title(entity), p.DB.Span(entity)
	if strings.ContainsAny(title, " ,()@") {
		title = "`" + title + "`"
	}
	switch {
	case span.File != nil:
		return title + "@" + span.Position().String()
	case title != "":
		return title
	default:
		return "#" + strconv.Itoa(int(entity))
	}
}

// Show writes a fact for people, with names and positions in place of entities.
// The result may hold any character of the user's source.
func (a *Analysis) Show(fact datalog.Fact) string {
	args := make([]string, len(fact.Tuple))
	for column, v := range fact.Tuple {
		switch {
		case v == datalog.Any:
			args[column] = "_"
		case a.IsEntity(fact.Relation, column, v):
			args[column] = a.ShowEntity(v)
		default:
			args[column] = datalog.FormatConstant(a.DB.Constant(v))
		}
	}
	return a.Rules.Written(fact.Relation) + "(" + strings.Join(args, ", ") + ")"
}
