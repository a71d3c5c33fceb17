package bench

import (
	"context"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/result"
)

// Check does what `atomvet check` does under the default profile, short of printing.
func Check(ctx context.Context, text string) (*analysis.Analysis, *result.Result, error) {
	profile, err := config.BuiltIn().Profile("default")
	if err != nil {
		return nil, nil, err
	}
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	if err != nil {
		return nil, nil, err
	}
	program, err := analysis.LoadCAP(&facts.File{Name: "generated.cap", Text: text})
	if err != nil {
		return nil, nil, err
	}
	a, err := analyzer.Run(ctx, program)
	if err != nil {
		return nil, nil, err
	}
	r, err := check.Run(ctx, a)
	return a, r, err
}

// A Workload is a Datalog problem that any engine can be given.
type Workload struct {
	Rules   []datalog.Source
	Goals   []string // with all that they depend on
	Symbols *facts.Symbols
	Input   map[string][]facts.Value
}

// CheckWorkload returns the rules and facts that [Check] evaluates for a program.
func CheckWorkload(ctx context.Context, text string) (*Workload, error) {
	a, _, err := Check(ctx, text)
	if err != nil {
		return nil, err
	}
	w := &Workload{Rules: a.Sources, Symbols: a.DB.Symbols, Input: map[string][]facts.Value{}}
	for _, r := range a.Stats().Relations {
		w.Goals = append(w.Goals, r.Name)
	}
	for _, r := range facts.Schema() {
		w.Input[r.Name] = a.Given(r)
	}
	return w, nil
}

// FoldWorkload returns the three-rule fold over the trees of so many functions.
func FoldWorkload(functions int) *Workload {
	return &Workload{
		Rules:   []datalog.Source{{Name: "fold.mg", Text: foldRules, Trusted: true}},
		Goals:   []string{"atomicity", "leaf", "sequence", "call", "then"},
		Symbols: facts.NewSymbols(), Input: foldFacts(functions),
	}
}

// Eval loads the rules and evaluates them.
func (w *Workload) Eval(ctx context.Context, engine datalog.Engine) (*datalog.Model, error) {
	return w.eval(ctx, engine, w.Rules, w.Input)
}

// EvalText is [Workload.Eval] with the input given as [Workload.MangleFacts].
func (w *Workload) EvalText(ctx context.Context, input string) (*datalog.Model, error) {
	return w.eval(ctx, datalog.Indexed, append([]datalog.Source{{Name: "facts.mg", Text: input, Trusted: true}}, w.Rules...), nil)
}

func (w *Workload) eval(ctx context.Context, engine datalog.Engine, sources []datalog.Source, input map[string][]facts.Value) (*datalog.Model, error) {
	program, err := datalog.Load(sources...)
	if err != nil {
		return nil, err
	}
	return program.Eval(ctx, w.Symbols, input, datalog.Options{Engine: engine, Goals: w.Goals})
}

// MangleFacts writes the input that the goals need, a fact on each line.
func (w *Workload) MangleFacts() (string, error) {
	return w.inputText(func(relation string, tuple []facts.Value) string {
		args := make([]string, len(tuple))
		for i, v := range tuple {
			args[i] = datalog.FormatConstant(w.Symbols.Constant(v))
		}
		return relation + "(" + strings.Join(args, ",") + ")."
	})
}

func (w *Workload) inputText(format func(relation string, tuple []facts.Value) string) (string, error) {
	program, err := datalog.Load(w.Rules...)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for _, r := range program.Relations() {
		if len(r.Columns) == 0 || !slices.Contains(w.Goals, r.Name) {
			continue
		}
		for tuple := range slices.Chunk(w.Input[r.Name], len(r.Columns)) {
			text.WriteString(format(r.Name, tuple) + "\n")
		}
	}
	return text.String(), nil
}
