package bench

const mixHead = `both-mover int hash(int key);
atomic void log(int event);
lock audit_lock;
int audited;
private void audit() {
  synchronized (audit_lock) { audited++; }
}
`

// Of the unit's eleven claims, those of withdraw and report fail.
const mixUnit = `
// Accounts, each with its own lock.
struct Account$i {
  lock mu;
  int balance;
}
lock bank$i;
int reserve$i guarded_by bank$i;
int _requests$i;

atomic void transfer$i(Account$i from, Account$i to, int amount) {
  _requests$i++;
  synchronized (from.mu) {
    synchronized (to.mu) {
      if (from.balance < amount) return;
      from.balance -= amount;
      to.balance += amount - fee$i(amount);
    }
  }
}

private int fee$i(int amount) {
  int fee = 0;
  for (int step = 100; step < amount; step = step * 2) {
    fee += hash(step) % 3;
  }
  return fee;
}

atomic int available$i() {
  synchronized (bank$i) { return reserve$i; }
}

atomic bool withdraw$i(int amount) {
  int seen = available$i();
  if (seen < amount) return false;
  synchronized (bank$i) {
    reserve$i = seen - amount;
  }
  return true;
}

// A stack without locks.
struct Node$i {
  int value;
  Node$i next;
}
Node$i top$i;

atomic void push$i(int value) {
  Node$i node = new Node$i;
  node.value = value;
  while (true) {
    Node$i first = LL(top$i);
    node.next = first;
    if (SC(top$i, node)) return;
  }
}

atomic int pop$i() {
  while (true) {
    Node$i first = LL(top$i);
    if (first == null) return -1;
    if (SC(top$i, first.next)) return first.value;
  }
}

// A counter that retries.
int tickets$i;

atomic int ticket$i() {
  while (true) {
    int n = tickets$i;
    if (CAS(tickets$i, n, n + 1)) return n;
  }
}

// A bounded buffer.
lock buffer$i;
int items$i;

atomic void take$i() {
  acquire(buffer$i);
  while (items$i == 0) wait(buffer$i);
  items$i--;
  release(buffer$i);
}

atomic void put$i() {
  synchronized (buffer$i) {
    items$i++;
    notify(buffer$i);
    audit();
  }
}

// A cache with a fast path.
lock cache$i;
int cached$i write_guarded_by cache$i;

atomic int lookup$i(int key) {
  pure {
    int hit = cached$i;
    if (hit != 0) return hit;
  }
  synchronized (cache$i) {
    int fresh = hash(key) + fee$r(key);
    cached$i = fresh;
    return fresh;
  }
}

atomic void report$i() {
  log(available$r());
  log(ticket$i());
}
`
