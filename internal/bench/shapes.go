// Package bench generates large programs, and runs the same rules and facts on
// other Datalog engines. Its benchmarks and the command in the folder table
// give the figures in docs/performance.md.
package bench

import (
	"fmt"
	"strconv"
	"strings"
)

// A Shape is a kind of CAP program that can be made at any size. Each strains
// another part of the analysis.
type Shape struct {
	Name, Description string

	// The unit is repeated between head and tail. In each, $i is the unit's
	// number, $n the next one's, and $r that of an earlier one or itself. The tail
	// counts as one more unit.
	head, unit, tail string
}

// Generate returns a program of about the given number of lines.
func (s Shape) Generate(lines int) string {
	var text strings.Builder
	text.WriteString(s.head)
	units := max(1, lines/strings.Count(s.unit, "\n"))
	for i := range units {
		expand(&text, s.unit, i)
	}
	expand(&text, s.tail, units)
	return text.String()
}

func expand(text *strings.Builder, template string, i int) {
	for {
		before, after, found := strings.Cut(template, "$")
		if text.WriteString(before); !found {
			return
		}
		number := i
		switch after[0] {
		case 'n':
			number = i + 1
		case 'r':
			number = int(uint32(i) * 2654435761 >> 8 % uint32(i+1))
		}
		text.WriteString(strconv.Itoa(number))
		template = after[1:]
	}
}

// Find returns the shape of a name.
func Find(name string) (Shape, error) {
	var names []string
	for _, shape := range Shapes {
		if shape.Name == name {
			return shape, nil
		}
		names = append(names, shape.Name)
	}
	return Shape{}, fmt.Errorf("unknown shape %q; the shapes are %s", name, strings.Join(names, ", "))
}

// Shapes lists the shapes.
var Shapes = []Shape{
	{Name: "modules", Description: "many small independent modules", unit: `lock m$i;
int balance$i;
atomic int read$i() {
  synchronized (m$i) { return balance$i; }
}
atomic void deposit$i(int amount) {
  acquire(m$i);
  balance$i += amount;
  release(m$i);
}
`},
	{Name: "hot", Description: "one variable and one lock in every function", head: "lock m;\nint total;\n", unit: `atomic int add$i(int n) {
  synchronized (m) {
    if (total < $i) total += n;
    return total;
  }
}
`},
	{Name: "chain", Description: "one call chain as deep as the program", head: `lock m;
int total;
atomic int top() { synchronized (m) { return step0(0); } }
atomic int twice() { return top() + top(); }
`, unit: `private int step$i(int n) {
  if (n > $i) total++;
  int result = step$n(n + 1);
  return result;
}
`, tail: "private int step$i(int n) { return total; }\n"},
	{Name: "cycle", Description: "one recursive cycle through all functions", head: `lock m;
int total;
atomic int top(int n) { return step0(n); }
`, unit: `private int step$i(int n) {
  if (n == 0) return 0;
  int result = step$n(n - 1);
  return result + 1;
}
`, tail: `private int step$i(int n) {
  synchronized (m) { total++; }
  return step0(n);
}
`},
	{Name: "huge", Description: "one huge function", head: `lock m;
int a, b;
atomic int work(int n) {
  acquire(m);
`, unit: `  int seen$i = a;
  if (seen$i > n) b = seen$i;
  else n++;
  while (b < $i)
    b++;
`, tail: `  release(m);
  synchronized (m) { a++; return a; }
}
`},
	{Name: "locks", Description: "thousands of locks with nested holding", unit: `lock outer$i, middle$i, inner$i;
int x$i, y$i;
atomic void move$i() {
  synchronized (outer$i) {
    synchronized (middle$i) {
      synchronized (outer$r) {
        x$r++;
        count$i();
      }
    }
  }
}
private void count$i() {
  synchronized (inner$i) { y$i += x$i; }
}
`},
	{Name: "values", Description: "many function values", head: `lock m;
private int with_lock(fn work) {
  synchronized (m) { return work(); }
}
`, unit: `int count$i;
private int next$i() { count$i++; return count$i; }
private int apply$i(fn work) { return work(); }
atomic int take$i() {
  fn chosen = next$i;
  if (choose()) chosen = fn () { return count$i; };
  return with_lock(fn () { return apply$i(chosen); });
}
`},
	{Name: "mix", Description: "a realistic mix, with retry loops and failing claims", head: mixHead, unit: mixUnit},
}
