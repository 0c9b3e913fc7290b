// expect: invalid
A[] not deadlock

/* It may stay on the ground. */
E[] level == 0

// expect: invalid
Lift.moving --> \
  Lift.parked

// expect: invalid
A<> Lift.jammed

inf{level == 1 && Lift.parked}: Lift.x
sup{Lift.parked}: Lift.x
sup{level > 1}: level
