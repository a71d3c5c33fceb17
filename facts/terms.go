package facts

// An Operator makes a term of two others.
type Operator Value

// The operators. The first three give 0 or 1, and keep nothing of their operands.
var (
	Equal = word[Operator]("/equal")
	Less  = word[Operator]("/less")
	// Compares is any other test.
	Compares = word[Operator]("/compares")
	Plus     = word[Operator]("/plus")
	// Computes is any other operation. Its result may be, or hold, an operand.
	Computes = word[Operator]("/computes")
)

func (Operator) isEntity() bool { return false }

// Where values come from.
var (
	Literal = declare2[Term, Number]("literal(Term, Number)",
		"Term is the constant Number. False and null are 0, and true is 1.")
	FunctionValue = declare2[Term, Function]("function_value(Term, Function)",
		"Term is Function, or a closure of it.")
	Foreign = declare1[Term]("foreign(Term)",
		"Term comes from code that is not analysed, and may be any object or function.")
	Operation = declare4[Term, Operator, Term, Term]("operation(Term, Operator, Left, Right)",
		"Term is Left and Right put through Operator: /equal, /less, another test (/compares), /plus, or anything else (/computes). Negation is /equal to 0.")
	Result = declare2[Point, Term]("result(Point, Term)",
		"The read, call or allocation at Point gives Term, which something uses. Points that give one Term are alternatives: none follows another unless a loop goes round.")
	Merges = declare3[Term, Term, Point]("merges(Term, Operand, Point)",
		"Term is a local where paths meet, and is Operand on a path that comes from Point. If Point loops back, Operand differs from Term.")
	Allocates = declare1[Point]("allocates(Point)",
		"The result of Point is a fresh object.")
	Exposes = declare2[Point, Term]("exposes(Point, Term)",
		"From Point on, other code may reach the object Term by a way that no other fact shows, such as a closure.")
)
