# Names and positions, for queries and for your own rules. No built-in rule reads them.

Decl name_of(Entity, Name)
  descr [doc("Entity, such as a function or a variable, is called Name in the source.")].

Decl position_of(Entity, File, Line, Column)
  descr [doc("The source of Entity starts in File at Line and Column.")].
