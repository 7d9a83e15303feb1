title: Continuous beam by slope-deflection
method: slope-deflection
units: kN-m
text: Find the member end moments by the slope-deflection method.
also: [reactions, span_moments]
variables:
  L1: {from: 4, to: 9, step: 0.5}
  L2: {from: 4, to: 9, step: 0.5}
  I1: [1, 1.5, 2, 3]
  I2: [1, 1.5, 2, 3]
  right_end: [fixed, roller, roller]
  overhang: [0, 0, 1.5, 2]
  w: {from: 6, to: 30, step: 2}
  P: {from: 20, to: 100, step: 5}
  point_on: [AB, BC]
  a: {from: 1.5, to: (L1 if point_on == AB else L2) - 1.5, step: 0.5}
require:
  - min(I1, I2) == 1
  - overhang == 0 or right_end == roller
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: right_end}
  D: {at: [L1 + L2 + overhang, 0], when: overhang > 0}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I2, when: overhang > 0}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
  - {joint: D, force: {from: 8, to: 24, step: 2}, when: overhang > 0}
