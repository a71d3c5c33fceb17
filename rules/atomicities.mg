# The atomicities of Flanagan and Qadeer, and how they combine.
#
# A step is a right mover if it can always trade places with the next step of
# another thread, and a left mover if it can with the previous one. A path of
# right movers, at most one other step, and left movers can be gathered into an
# uninterrupted run with the same outcome. No fact stands for "bottom": it is
# the atomicity of code that has no path.

Decl sequence(First, Second, Both)
  descr [doc("A path of atomicity First followed by one of atomicity Second has atomicity Both.")].
sequence(/both_mover, /both_mover, /both_mover).
sequence(/both_mover, /left_mover, /left_mover).
sequence(/both_mover, /right_mover, /right_mover).
sequence(/both_mover, /atomic, /atomic).
sequence(/both_mover, /compound, /compound).
sequence(/left_mover, /both_mover, /left_mover).
sequence(/left_mover, /left_mover, /left_mover).
sequence(/left_mover, /right_mover, /compound).
sequence(/left_mover, /atomic, /compound).
sequence(/left_mover, /compound, /compound).
sequence(/right_mover, /both_mover, /right_mover).
sequence(/right_mover, /left_mover, /atomic).
sequence(/right_mover, /right_mover, /right_mover).
sequence(/right_mover, /atomic, /atomic).
sequence(/right_mover, /compound, /compound).
sequence(/atomic, /both_mover, /atomic).
sequence(/atomic, /left_mover, /atomic).
sequence(/atomic, /right_mover, /compound).
sequence(/atomic, /atomic, /compound).
sequence(/atomic, /compound, /compound).
sequence(/compound, /both_mover, /compound).
sequence(/compound, /left_mover, /compound).
sequence(/compound, /right_mover, /compound).
sequence(/compound, /atomic, /compound).
sequence(/compound, /compound, /compound).

Decl exceeds(Atomicity, Bound)
  descr [doc("A path of Atomicity breaks a claim of Bound.")].
exceeds(/left_mover, /both_mover).
exceeds(/left_mover, /right_mover).
exceeds(/right_mover, /both_mover).
exceeds(/right_mover, /left_mover).
exceeds(/atomic, /both_mover).
exceeds(/atomic, /left_mover).
exceeds(/atomic, /right_mover).
exceeds(/compound, /both_mover).
exceeds(/compound, /left_mover).
exceeds(/compound, /right_mover).
exceeds(/compound, /atomic).

Decl rank(Atomicity, Rank)
  descr [doc("Rank numbers Atomicity so that a weaker one is higher.")].
rank(/bottom, 0).
rank(/both_mover, 1).
rank(/left_mover, 2).
rank(/right_mover, 3).
rank(/atomic, 4).
rank(/compound, 5).
