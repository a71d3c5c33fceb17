package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"reflect"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// A blockClaim is a directive on a statement. A pure one on a loop is about each round.
type blockClaim struct {
	claim
	statement ast.Stmt
	comment   token.Pos
}

// go/ssa keeps no trace of where statements start and end. So it is given a
// copy of the tree with calls of println at the edges of each claimed block,
// which are told from real ones by their positions inside the directive.
type edge token.Pos

const (
	blockStart edge = iota
	blockEnd
	blockExit // by a jump
)

type marker struct {
	Package
	info          *types.Info
	blocks        []*blockClaim
	before, after map[ast.Stmt][]ast.Stmt
	bodies        map[*ast.BlockStmt][2][]ast.Stmt // what goes at the start and the end
}

func withMarkers(p Package, blocks []*blockClaim) ([]*ast.File, *types.Info) {
	if len(blocks) == 0 {
		return p.Files, p.Info
	}
	info := *p.Info
	info.Types, info.Uses, info.Implicits = maps.Clone(info.Types), maps.Clone(info.Uses), maps.Clone(info.Implicits)
	info.Selections, info.FileVersions = maps.Clone(info.Selections), maps.Clone(info.FileVersions)
	m := &marker{p, &info, blocks, map[ast.Stmt][]ast.Stmt{}, map[ast.Stmt][]ast.Stmt{}, map[*ast.BlockStmt][2][]ast.Stmt{}}
	// Inner blocks come later, and must be left first.
	for _, b := range slices.Backward(blocks) {
		m.mark(b)
	}
	files := make([]*ast.File, len(p.Files))
	for i, file := range p.Files {
		files[i], _ = m.copy(file).(*ast.File)
		info.FileVersions[files[i]] = info.FileVersions[file]
	}
	return files, &info
}

func (m *marker) call(b *blockClaim, e edge) []ast.Stmt {
	at := b.comment + token.Pos(e)
	call := &ast.CallExpr{Fun: &ast.Ident{NamePos: at, Name: "println"}, Lparen: at, Rparen: at}
	if err := types.CheckExpr(m.Fset, nil, token.NoPos, call, m.info); err != nil {
		panic(err)
	}
	return []ast.Stmt{&ast.ExprStmt{X: call}}
}

func (m *marker) mark(b *blockClaim) {
	region, loop := ast.Node(b.statement), b.statement
	for labelled, ok := loop.(*ast.LabeledStmt); ok; labelled, ok = loop.(*ast.LabeledStmt) {
		loop = labelled.Stmt
	}
	if body := loopBody(loop); body != nil && b.property == facts.Pure {
		region = body
		m.bodies[body] = [2][]ast.Stmt{append(m.call(b, blockStart), m.bodies[body][0]...), append(m.bodies[body][1], m.call(b, blockEnd)...)}
	} else {
		m.before[b.statement] = append(m.call(b, blockStart), m.before[b.statement]...)
		m.after[b.statement] = append(m.after[b.statement], m.call(b, blockEnd)...)
	}
	ast.PreorderStack(region, nil, func(n ast.Node, inside []ast.Node) bool {
		if jump, ok := n.(ast.Stmt); ok {
			if how, leaves := m.leaves(jump, inside, b.statement, region); leaves {
				m.before[jump] = append(m.before[jump], m.call(b, how)...)
			}
		}
		_, isFunction := n.(*ast.FuncLit)
		return !isFunction
	})
}

func loopBody(n ast.Node) *ast.BlockStmt {
	switch loop := n.(type) {
	case *ast.ForStmt:
		return loop.Body
	case *ast.RangeStmt:
		return loop.Body
	}
	return nil
}

// leaves reports whether and how a statement jumps out of the region of a claimed one.
func (m *marker) leaves(s ast.Stmt, inside []ast.Node, claimed ast.Stmt, region ast.Node) (edge, bool) {
	jump, ok := s.(*ast.BranchStmt)
	if !ok || jump.Tok == token.FALLTHROUGH {
		// The operands of a return are part of the block, which then ends with its function.
		exit, returns := s.(*ast.ReturnStmt)
		return blockExit, returns && len(exit.Results) == 0
	}
	nextRound := jump.Tok == token.CONTINUE && region != claimed
	if jump.Label != nil {
		target := m.Info.Uses[jump.Label].Pos()
		if region.Pos() <= target && target < region.End() {
			return 0, false
		}
		nextRound = nextRound && target == claimed.Pos()
	} else if slices.ContainsFunc(inside, func(n ast.Node) bool { return catches(n, jump.Tok) }) {
		return 0, false
	}
	if nextRound {
		return blockEnd, true
	}
	return blockExit, true
}

func catches(n ast.Node, jump token.Token) bool {
	switch n.(type) {
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return jump == token.BREAK
	}
	return loopBody(n) != nil
}

// statementsOf returns the statements that a node runs one after another.
func statementsOf(n ast.Node) []ast.Stmt {
	switch n := n.(type) {
	case *ast.CaseClause:
		return n.Body
	case *ast.CommClause:
		return n.Body
	case *ast.BlockStmt:
		if len(n.List) > 0 && !isClause(n.List[0]) {
			return n.List
		}
	}
	return nil
}

func isClause(s ast.Stmt) bool {
	_, isCase := s.(*ast.CaseClause)
	_, isComm := s.(*ast.CommClause)
	return isCase || isComm
}

// copy returns a node with markers in it. It shares the parts that need none.
func (m *marker) copy(n ast.Node) ast.Node {
	_, isExpression := n.(ast.Expr)
	if !slices.ContainsFunc(m.blocks, func(b *blockClaim) bool {
		around := n.Pos() <= b.statement.Pos() && b.statement.End() <= n.End()
		return around || !isExpression && b.statement.Pos() <= n.Pos() && n.End() <= b.statement.End()
	}) {
		return n
	}
	made := reflect.New(reflect.TypeOf(n).Elem())
	made.Elem().Set(reflect.ValueOf(n).Elem())
	for _, field := range made.Elem().Fields() {
		if list, ok := field.Interface().([]ast.Stmt); ok {
			field.Set(reflect.ValueOf(m.copyList(n, list)))
		} else {
			m.copyField(field)
		}
	}
	copied, _ := made.Interface().(ast.Node)
	m.transfer(n, copied)
	return copied
}

func (m *marker) copyField(field reflect.Value) {
	if field.Kind() == reflect.Slice && !field.IsNil() {
		field.Set(reflect.AppendSlice(reflect.Zero(field.Type()), field))
		for i := range field.Len() {
			m.copyField(field.Index(i))
		}
	} else if child, ok := field.Interface().(ast.Node); ok && !field.IsNil() {
		field.Set(reflect.ValueOf(m.copy(child)))
	}
}

func (m *marker) copyList(parent ast.Node, list []ast.Stmt) []ast.Stmt {
	body, _ := parent.(*ast.BlockStmt)
	copied := slices.Clone(m.bodies[body][0])
	for _, s := range list {
		inner, _ := m.copy(s).(ast.Stmt)
		copied = slices.Concat(copied, m.before[s], []ast.Stmt{inner}, m.after[s])
	}
	return append(copied, m.bodies[body][1]...)
}

// transfer gives a copy what the type checker recorded of its original.
func (m *marker) transfer(from, to ast.Node) {
	if object := m.info.Implicits[from]; object != nil {
		m.info.Implicits[to] = object
	}
	if e, ok := from.(ast.Expr); ok {
		copied, _ := to.(ast.Expr)
		m.info.Types[copied] = m.info.Types[e]
	}
	if e, ok := from.(*ast.SelectorExpr); ok && m.info.Selections[e] != nil {
		copied, _ := to.(*ast.SelectorExpr)
		m.info.Selections[copied] = m.info.Selections[e]
	}
}
