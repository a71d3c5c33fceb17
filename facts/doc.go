// Package facts is the vocabulary that extractors write and rules read: typed
// relations, a database of them, and source positions. It knows no language
// and no rule.
//
// A function is a graph of points, with a point only where something happens.
// Locals are in single-assignment form, so a term means one value from its
// definition until that definition runs again. The statement
//
//	if (CAS(top, seen, n)) return;
//
// becomes a point with two successors, one for each outcome:
//
//	edge(7, 8).  access(8, /swap, 3).  expects(8, 5).  stores(8, 6).
//	edge(7, 9).  access(9, /failed_swap, 3).
//
// The code after such a fork is repeated for as long as the outcome can still
// steer a branch, so several points may share one span of source. The points
// of a function are numbered so that every edge goes up, except the one that
// leaves a loops_back point. The number 0 in an entity's column means "none".
package facts
