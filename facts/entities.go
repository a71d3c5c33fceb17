package facts

// The kinds of entity. [New] numbers them.
type (
	// A Function is a piece of code that is called or started as a whole.
	Function Value
	// A Point is one step of a function.
	Point Value
	// A Term is a value: a constant, a parameter, or what a step or an operation gave.
	Term Value
	// A Location is a variable or a field. It stands for all its copies and elements.
	Location Value
	// A Place is one cell of a location, named by the terms for its object and index.
	Place Value
	// A Scope is a function, a claimed block or a monitor: code with a start and ends.
	Scope Value
	// A Claim is something to be proved of a scope.
	Claim Value
)

// A Number is an integer, as [Symbols.Number] gives it.
type Number Value

// A Name is a name such as /retry_loops, as [Symbols.Name] gives it.
type Name Value

func (Function) isEntity() bool { return true }
func (Point) isEntity() bool    { return true }
func (Term) isEntity() bool     { return true }
func (Location) isEntity() bool { return true }
func (Place) isEntity() bool    { return true }
func (Scope) isEntity() bool    { return true }
func (Claim) isEntity() bool    { return true }
func (Number) isEntity() bool   { return false }
func (Name) isEntity() bool     { return false }
