title: Fixed beam on a spring and two rollers, one of which settles
method: force
EI: 20000
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [5, 0], support: spring, stiffness: 5000}
  C: {at: [9, 0], support: roller, settles: 12 mm}
  D: {at: [15, 0], support: roller}
  E: {at: [17, 0]}
members:
  AB: {I: 2}
  BC: {I: 1}
  CD: {I: 1.5}
  DE: {I: 1}
loads:
  - {member: AB, uniform: 18}
  - {member: CD, point: 70, at: 2}
  - {joint: E, force: 10}
