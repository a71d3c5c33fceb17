package infer

import "github.com/atomvet/atomvet/internal/analysis"

func languageOf(p *analysis.Program) language { return newCAPSource(p.CAP) }
