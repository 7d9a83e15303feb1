title: Three members at a joint that carries a couple
method: moment-distribution
units: kN-m
text: A couple of {M} kN·m acts on joint B. Find the member end moments by moment distribution.
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  h: {from: 3, to: 5, step: 0.5}
  I1: [1, 1.5, 2, 3]
  I2: [1, 1.5, 2, 3]
  right_end: [fixed, roller]
  base: [fixed, pin]
  M: {from: 20, to: 80, step: 5}
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  point_on: [AB, BC]
  a: {from: 1.5, to: (L1 if point_on == AB else L2) - 1.5, step: 0.5}
require:
  - (right_end == fixed) != (base == fixed)
joints:
  A: {at: [0, h], support: fixed}
  B: {at: [L1, h]}
  C: {at: [L1 + L2, h], support: right_end}
  D: {at: [L1, 0], support: base}
members:
  AB: {I: I1}
  BC: {I: I2}
  BD: {I: 1}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
  - {joint: B, couple: M, direction: {one_of: [clockwise, counterclockwise]}}
