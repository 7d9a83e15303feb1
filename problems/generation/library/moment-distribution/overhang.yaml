title: Continuous beam with an overhang
method: moment-distribution
units: kN-m
text: The beam overhangs C by {c} m. Find the member end moments by moment distribution.
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  c: {from: 1, to: 2.5, step: 0.5}
  I1: [1, 1.5, 2, 2.5, 3]
  I2: [1, 1.5, 2, 2.5, 3]
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  point_on: [AB, BC]
  a: {from: 1.5, to: (L1 if point_on == AB else L2) - 1.5, step: 0.5}
require:
  - min(I1, I2) == 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller}
  D: {at: [L1 + L2 + c, 0]}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I2}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
  - one_of:
      - {joint: D, force: {from: 10, to: 30, step: 2}}
      - {member: CD, uniform: {from: 10, to: 24, step: 2}}
