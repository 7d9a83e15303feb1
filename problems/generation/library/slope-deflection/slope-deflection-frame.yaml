title: Braced frame by slope-deflection
method: slope-deflection
units: kN-m
text: The frame cannot sway. Find the member end moments by the slope-deflection method.
variables:
  L1: {from: 3, to: 7, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  h: {from: 3, to: 5, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1.5, 2, 3]
  right_end: [fixed, pin, column]
  base: [fixed, pin]
  w: {from: 10, to: 36, step: 2}
  P: {from: 20, to: 80, step: 5}
  a: {from: 1, to: L1 - 1, step: 0.5}
joints:
  A: {at: [0, h], support: fixed}
  B: {at: [L1, h]}
  C: {at: [L1 + L2, h], support: {one_of: [right_end], when: right_end != column}}
  D: {at: [L1, 0], support: base}
  E: {at: [L1 + L2, 0], support: fixed, when: right_end == column}
members:
  AB: {I: I1}
  BC: {I: I2}
  BD: {I: 1}
  CE: {I: 1, when: right_end == column}
loads:
  - {member: AB, point: P, at: a}
  - {member: BC, uniform: w}
