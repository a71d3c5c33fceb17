// Package rules holds the analysis: Mangle rules that derive call targets, locks
// held, conflicts, purity, movers and verdicts from the relations of package
// facts. It knows no language.
//
// Each file has one concept, and opens with what it derives from what. They are
// meant to be read in the order of [Files].
package rules

import (
	"embed"
	"io/fs"
)

//go:embed *.mg
var embedded embed.FS

// FS returns the rule files.
func FS() fs.FS { return embedded }

// Files lists the rule files, from the input to the findings.
func Files() []string {
	return []string{
		"input.mg", "atomicities.mg", "control.mg",
		// What may interfere with what.
		"calls.mg", "threads.mg", "escape.mg", "names.mg",
		"holding.mg", "releasing.mg", "entry_locks.mg", "guards.mg", "once.mg", "conflicts.mg", "rivals.mg",
		// What can be left out of a run.
		"effects.mg", "retry_loops.mg", "wait_loops.mg", "dead_fields.mg",
		// Non-blocking code.
		"links.mg", "conditions.mg", "equal_values.mg", "windows.mg", "commits.mg", "overlaps.mg", "working_copies.mg",
		// Reduction.
		"reentry.mg", "views.mg", "movers.mg", "paths.mg",
		"verdicts.mg", "causal.mg",
		// Code with no claims.
		"stale_state.mg", "stale_values.mg", "stale_acts.mg", "stale_gaps.mg", "stale_reads.mg", "stale_pairs.mg",
		"summaries.mg", "findings.mg", "explanations.mg", "listings.mg",
		// Inference, which no check reads.
		"infer_guards.mg", "infer_requires.mg", "infer_claims.mg", "infer_blocks.mg", "infer_weakenings.mg",
	}
}
