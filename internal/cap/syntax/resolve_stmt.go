package syntax

func (r *resolver) list(list []Stmt) {
	for _, s := range list {
		r.stmt(s)
	}
}

// nested resolves a statement that is a scope of its own.
func (r *resolver) nested(s Stmt) {
	mark := r.openScope()
	r.stmt(s)
	r.closeScope(mark)
}

func (r *resolver) stmt(s Stmt) {
	if s == nil || !r.enter(s) {
		return
	}
	switch s := s.(type) {
	case *Sequence:
		mark := r.openScope()
		r.list(s.List)
		r.closeScope(mark)
	case *Decl:
		for _, v := range s.Vars {
			r.variable(v)
		}
	case *ExprStmt:
		r.value(&s.X)
	case *Assign:
		r.written(r.place(s.Target))
		r.value(&s.Value)
	case *If:
		r.value(&s.Cond)
		r.nested(s.Then)
		r.nested(s.Else)
	case *Loop:
		r.loop(s)
	case *Break:
		r.breakStmt(s)
	case *Continue:
		r.continueStmt(s)
	case *Return:
		if r.value(&s.Value); r.function.Kind == ForkBody {
			r.errs.Addf(s.span, "return cannot leave the body of a fork")
		}
	case *Region:
		s.Claim.Func = r.function
		r.nested(s.Body)
	case *Fork:
		r.code.fork = s
		r.functionBody(s.Func)
	case *Synchronized:
		r.value(&s.Lock)
		r.checkLock(s.Lock, "synchronized")
		r.nested(s.Body)
	}
	r.depth--
}

func (r *resolver) loop(s *Loop) {
	mark, outer := r.openScope(), r.context
	r.stmt(s.Init)
	if s.Kind != Forever {
		r.breakTarget = s
	}
	if s.Kind != Block {
		r.continueTarget = s
	}
	if s.Claim != nil {
		s.Claim.Func = r.function
	}
	if label := s.label; label != nil {
		if other := r.ownLabel(label); other != nil {
			r.errs.Addf(s.Keyword, "the label "+alreadyDeclared, label.name, other.span.Position())
		}
		defer func(hidden *Loop) { label.label = hidden }(label.label)
		label.label = s
	}
	r.value(&s.Cond)
	r.nested(s.Body)
	r.stmt(s.Post)
	r.closeScope(mark)
	r.context = outer
}

func (r *resolver) ownLabel(label *symbol) *Loop {
	if label.label == nil || label.label.span.Start < r.firstOwnOffset {
		return nil
	}
	return label.label
}

func (r *resolver) labelled(label *symbol, jump Stmt) *Loop {
	target := r.ownLabel(label)
	switch {
	case target != nil:
	case label.label != nil:
		r.errs.Addf(jump.Span(), "the label %s is outside this fork or function literal", label.name)
	default:
		r.errs.Addf(jump.Span(), "no loop or block around this is labelled %s", label.name)
	}
	return target
}

func (r *resolver) breakStmt(s *Break) {
	if s.label != nil {
		s.Target = r.labelled(s.label, s)
	} else if s.Target = r.breakTarget; s.Target == nil && r.code.looseBreak == nil {
		r.code.looseBreak = s
	}
}

func (r *resolver) continueStmt(s *Continue) {
	if s.label != nil {
		if s.Target = r.labelled(s.label, s); s.Target != nil && s.Target.Kind == Block {
			r.errs.Addf(s.span, "%s labels a block, and continue needs a loop", s.label.name)
		}
	} else if s.Target = r.continueTarget; s.Target == nil {
		r.errs.Addf(s.span, "continue needs a loop around it, in the same function or fork body")
	}
}
