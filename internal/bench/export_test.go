package bench

// Awkward are small variations on the shapes, in which a rule or a plan is
// easily quadratic.
var Awkward = []Shape{
	{Name: "either lock", head: "lock m, k; int t;\n", unit: `atomic void write$i() { synchronized (m) synchronized (k) t++; }
atomic int left$i() { synchronized (m) return t; }
atomic int right$i() { synchronized (k) return t; }
`},
	{Name: "a lock for each element", head: "int t[100000];\n", unit: "lock k$i;\natomic void add$i() { synchronized (k$i) t[$i]++; }\n"},
	{Name: "a lock for each object", head: "struct A { int v; }\n", unit: "A a$i = new A; lock k$i;\natomic void add$i() { synchronized (k$i) a$i.v++; }\n"},
	{Name: "one handler", head: "fn handler; atomic void run() { handler(); }\n", unit: "int t$i; private void add$i() { t$i++; }\nvoid set$i() { handler = add$i; }\n"},
	{Name: "callbacks under locks", head: "private void apply(fn f) { f(); }\n", unit: "lock m$i; int t$i;\natomic void add$i() { synchronized (m$i) apply(fn () { t$i++; }); }\n"},
	{Name: "a chain of locks", unit: "lock m$i; int t$i;\natomic void step$i() {\nsynchronized (m$i) {\nt$i++; step$n(); } }\n", tail: "void step$i() {}\n"},
}
