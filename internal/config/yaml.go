package config

import (
	"errors"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// Limits on a configuration file.
const (
	maxFileSize = 256 << 10
	maxNesting  = 100
	// maxAliased bounds the values that aliases repeat, counted as if written out.
	maxAliased = 100_000
)

// A kind is named as a message would name it.
type kind string

const (
	null     kind = "nothing"
	scalar   kind = "a single value"
	sequence kind = "a list"
	mapping  kind = "a mapping"
)

// A node is a YAML value with its aliases and merge keys resolved.
type node struct {
	kind    kind
	span    facts.Span
	text    string
	quoted  bool
	items   []*node
	entries []entry
	size    int // of the tree, with aliases written out
}

type entry struct{ key, value *node }

// get returns the value of a key, or nil.
func (n *node) get(key string) *node {
	if i := slices.IndexFunc(n.entries, func(e entry) bool { return e.key.text == key }); i >= 0 {
		return n.entries[i].value
	}
	return nil
}

// parseYAML returns the one document of a file.
func parseYAML(file *facts.File) (*node, error) {
	if len(file.Text) > maxFileSize {
		return nil, source.Errorf(source.At(file, 0, 0), "the configuration is larger than the limit of %d KiB", maxFileSize>>10)
	}
	c := converter{layout: newLayout(file), anchors: map[string]*node{}}
	tokens := lexer.Tokenize(c.plain)
	if deep := tooDeep(tokens); deep != nil {
		return nil, source.Errorf(c.span(deep), "values are nested deeper than the limit of %d", maxNesting)
	}
	parsed, err := parser.Parse(tokens, 0)
	if err != nil {
		if tab, mixed := c.mixedIndentation(); mixed {
			return nil, source.Errorf(tab, "not valid YAML: this line is indented with a tab, and others with spaces")
		}
		if located, ok := errors.AsType[yaml.Error](err); ok {
			return nil, source.Errorf(c.span(located.GetToken()), "not valid YAML: %s", located.GetMessage())
		}
		return nil, source.Errorf(source.At(file, 0, 0), "not valid YAML: %v", err)
	}
	root := &node{kind: null, span: source.At(file, 0, 0)}
	for _, document := range parsed.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root.kind != null {
			c.errs.Addf(c.span(document.Start), "a second YAML document: the configuration must be one")
			break
		}
		root = c.convert(document.Body)
	}
	return root, c.errs.Err()
}

// tooDeep finds nesting that would cost the parser more than linear time.
func tooDeep(tokens token.Tokens) *token.Token {
	brackets, onLine, line := 0, 0, 0
	for _, t := range tokens {
		if t.Position.Line != line {
			line, onLine = t.Position.Line, 0
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
			onLine++
		}
		if brackets+onLine > maxNesting {
			return t
		}
	}
	return nil
}

type converter struct {
	layout
	anchors map[string]*node
	aliased int
	errs    source.Errors
}

func (c *converter) convert(from ast.Node) *node {
	if from == nil {
		return &node{kind: null, span: c.span(nil), size: 1}
	}
	n := &node{kind: null, span: c.span(from.GetToken()), size: 1}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		n = c.convert(from.Value)
		c.anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		return c.alias(from.Value.GetToken().Value, n)
	case *ast.MappingKeyNode:
		return c.convert(from.Value)
	case *ast.TagNode:
		if !strings.HasPrefix(from.Start.Value, "!!") {
			c.errs.Addf(n.span, "YAML reads %s as a tag; put the value in quotes", from.Start.Value)
		}
		return c.convert(from.Value)
	case *ast.SequenceNode:
		n.kind = sequence
		for _, value := range from.Values {
			item := c.convert(value)
			n.items, n.size = append(n.items, item), n.size+item.size
		}
	case *ast.MappingNode:
		c.fill(n, from.Values)
	case *ast.MappingValueNode:
		c.fill(n, []*ast.MappingValueNode{from})
	case *ast.LiteralNode:
		n.kind, n.text, n.quoted = scalar, strings.TrimSpace(from.Value.Value), true
	default:
		t := from.GetToken()
		n.kind, n.text, n.quoted = scalar, t.Value, t.Type == token.SingleQuoteType || t.Type == token.DoubleQuoteType
	}
	return n
}

// alias returns what an alias stands for, or else the empty node at its place.
func (c *converter) alias(name string, at *node) *node {
	target := c.anchors[name]
	switch {
	case target == nil:
		c.errs.Addf(at.span, "no anchor is named %s; if *%s is a pattern, put it in quotes", name, name)
	case c.aliased > maxAliased:
	default:
		if c.aliased += target.size; c.aliased <= maxAliased {
			return target
		}
		c.errs.Addf(at.span, "aliases repeat more than the limit of %d values", maxAliased)
	}
	return at
}

// fill makes n a mapping. Written keys win over merged ones, and earlier merged ones over later.
func (c *converter) fill(n *node, pairs []*ast.MappingValueNode) {
	n.kind = mapping
	var written, merged []entry
	for _, pair := range pairs {
		key, value := c.convert(pair.Key), c.convert(pair.Value)
		n.size += value.size
		if value.kind == null {
			value = &node{kind: null, span: key.span}
		}
		if !pair.Key.IsMergeKey() {
			written = append(written, entry{key, value})
			continue
		}
		others := value.items
		if value.kind != sequence {
			others = []*node{value}
		}
		for _, other := range others {
			if other.kind != mapping {
				c.errs.Addf(key.span, "<< merges mappings, not %s", other.kind)
			}
			merged = append(merged, other.entries...)
		}
	}
	seen := map[string]bool{}
	for i, e := range append(written, merged...) {
		if !seen[e.key.text] {
			n.entries = append(n.entries, e)
		} else if i < len(written) {
			c.errs.Addf(e.key.span, "the key %s is given twice", e.key.text)
		}
		seen[e.key.text] = true
	}
	if len(written) > 0 {
		n.span = written[0].key.span
	}
}
