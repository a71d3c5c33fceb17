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
	{Name: "clients that unlock and call back", unit: `lock m$i; int t$i;
void unlock$i() { release(m$i); }
atomic void visit$i(fn f) { synchronized (m$i) { while (t$i) wait(m$i); f(); } }
`},
	{Name: "working copies and callbacks", head: "struct A { int v; }\n", unit: `A shared$i = new A; threadlocal A own$i = new A;
atomic void add$i() { while (true) { A old = LL(shared$i); own$i.v = old.v + 1;
if (SC(shared$i, own$i)) { own$i = old; return; } } }
void visit$i(fn f) { f(); add$i(); }
`},
	{Name: "a chain of locks", unit: "lock m$i; int t$i;\natomic void step$i() {\nsynchronized (m$i) {\nt$i++; step$n(); } }\n", tail: "void step$i() {}\n"},
}
