package bench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// A Comparison is the time that two engines took to reach the same facts.
type Comparison struct {
	Ours, Theirs time.Duration
	Facts        int // given and derived
}

// Ratio says how many times faster ours was.
func (c Comparison) Ratio() float64 { return c.Theirs.Seconds() / c.Ours.Seconds() }

// A digest stands for a set of facts, whatever their order.
type digest struct {
	facts int
	sum   uint64
}

var seed = maphash.MakeSeed()

func (d *digest) add(fact string) { d.facts, d.sum = d.facts+1, d.sum+maphash.String(seed, fact) }

func (w *Workload) digest(model *datalog.Model) digest {
	var d digest
	for _, relation := range w.Goals {
		for tuple := range model.Rows(relation) {
			d.add(gringoFact(w.Symbols, relation, tuple))
		}
	}
	return d
}

// An outcome is what one engine gave, and how soon.
type outcome struct {
	digest
	time time.Duration
}

// measure takes the median time of some runs.
func (w *Workload) measure(runs int, eval func() (*datalog.Model, error)) (outcome, error) {
	var model *datalog.Model
	times := make([]time.Duration, runs)
	for i := range times {
		var err error
		runtime.GC()
		began := time.Now()
		if model, err = eval(); err != nil {
			return outcome{}, err
		}
		times[i] = time.Since(began)
	}
	slices.Sort(times)
	return outcome{w.digest(model), times[runs/2]}, nil
}

// Our runs are short enough for noise to matter.
const ourRuns = 3

func compare(ours, theirs outcome) (Comparison, error) {
	if ours.digest != theirs.digest {
		return Comparison{}, fmt.Errorf("the results differ: %d facts here, %d there", ours.facts, theirs.facts)
	}
	return Comparison{ours.time, theirs.time, ours.facts}, nil
}

// AgainstMangle runs both of our engines, from facts in memory. Results that
// differ are an error.
func (w *Workload) AgainstMangle(ctx context.Context) (Comparison, error) {
	ours, err := w.measure(ourRuns, func() (*datalog.Model, error) { return w.Eval(ctx, datalog.Indexed) })
	if err != nil {
		return Comparison{}, err
	}
	theirs, err := w.measure(1, func() (*datalog.Model, error) { return w.Eval(ctx, datalog.Mangle) })
	if err != nil {
		return Comparison{}, err
	}
	return compare(ours, theirs)
}

// AgainstGringo runs the indexed engine and the command gringo. Each reads the
// rules and facts as text. Results that differ are an error.
func (w *Workload) AgainstGringo(ctx context.Context, scratch string) (Comparison, error) {
	input, err := w.MangleFacts()
	if err != nil {
		return Comparison{}, err
	}
	ours, err := w.measure(ourRuns, func() (*datalog.Model, error) { return w.EvalText(ctx, input) })
	if err != nil {
		return Comparison{}, err
	}
	theirs, err := w.runGringo(ctx, scratch)
	if err != nil {
		return Comparison{}, err
	}
	return compare(ours, theirs)
}

func (w *Workload) runGringo(ctx context.Context, scratch string) (outcome, error) {
	rules, rulesErr := gringoRules(w.Rules, w.Goals)
	input, inputErr := w.inputText(func(relation string, tuple []facts.Value) string { return gringoFact(w.Symbols, relation, tuple) })
	path := filepath.Join(scratch, "program.lp")
	if err := errors.Join(rulesErr, inputErr, os.WriteFile(path, []byte(rules+input), 0o600)); err != nil {
		return outcome{}, err
	}
	output, err := os.Create(filepath.Join(scratch, "model.lp"))
	if err != nil {
		return outcome{}, err
	}
	defer func() { _ = output.Close() }()
	gringo := exec.CommandContext(ctx, "gringo", "--text", "--warn=none", path)
	gringo.Stdout, gringo.Stderr = output, os.Stderr
	began := time.Now()
	if err := gringo.Run(); err != nil {
		return outcome{}, fmt.Errorf("gringo: %w", err)
	}
	result := outcome{time: time.Since(began)}
	if _, err := output.Seek(0, io.SeekStart); err != nil {
		return outcome{}, err
	}
	lines := bufio.NewScanner(output)
	for lines.Scan() {
		// Helper relations are the translation's, and those that start with # are gringo's.
		if name, _, _ := strings.Cut(lines.Text(), "("); !strings.Contains(name, program.Generated) && !strings.HasPrefix(name, "#") {
			result.add(lines.Text())
		}
	}
	return result, lines.Err()
}
