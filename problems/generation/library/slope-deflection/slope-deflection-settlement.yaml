title: Settling support by slope-deflection
method: slope-deflection
units: kN-m
text: Support {sinks} settles by {d} mm. Find the end moments by the slope-deflection method.
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  I1: [1, 1.5, 2, 3]
  I2: [1, 1.5, 2, 3]
  left_end: [fixed, pin]
  right_end: [fixed, roller]
  sinks: [B, B, C]
  d: {from: 5, to: 20, step: 1}
  w: {from: 8, to: 30, step: 2}
  P: {from: 30, to: 100, step: 5}
  point_on: [AB, BC]
  a: {from: 1.5, to: (L1 if point_on == AB else L2) - 1.5, step: 0.5}
require:
  - min(I1, I2) == 1
  - left_end == fixed or right_end == fixed
EI: {from: 12000, to: 30000, step: 2000}
joints:
  A: {at: [0, 0], support: left_end}
  B: {at: [L1, 0], support: roller, settles: {one_of: [d mm], when: sinks == B}}
  C: {at: [L1 + L2, 0], support: right_end, settles: {one_of: [d mm], when: sinks == C}}
members:
  AB: {I: I1}
  BC: {I: I2}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
