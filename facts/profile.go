package facts

// What a profile adds to the facts of a program.
var (
	Technique = declare1[Name]("technique(Name)",
		"The profile allows the proof technique Name.")
	Reported = declare1[Name]("reported(Rule)",
		"The profile asks for the findings of Rule.")
	ChosenEntry = declare1[Function]("chosen_entry(Function)",
		"The profile makes Function an entry point. If it chooses any, there is no other.")
)
