title: Continuous beam with a settling support
method: moment-distribution
units: kN-m
text: Support {sinks} settles by {d} mm. Find the member end moments by moment distribution.
variables:
  L1: {from: 5, to: 8, step: 0.5}
  L2: {from: 5, to: 8, step: 0.5}
  L3: {from: 5, to: 8, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2]
  I3: [1, 1.5, 2]
  right_end: [fixed, roller]
  sinks: [B, C]
  d: {from: 6, to: 15, step: 1}
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  point_on: [AB, BC, CD]
  span: L1 if point_on == AB else L2 if point_on == BC else L3
  a: {from: 2, to: span - 2, step: 0.5}
require:
  - min(I1, I2, I3) == 1
E: 200 GPa
I: {one_of: [80e6 mm4, 100e6 mm4, 120e6 mm4, 150e6 mm4]}
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0], support: roller, settles: {one_of: [d mm], when: sinks == B}}
  C: {at: [L1 + L2, 0], support: roller, settles: {one_of: [d mm], when: sinks == C}}
  D: {at: [L1 + L2 + L3, 0], support: right_end}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I3}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
