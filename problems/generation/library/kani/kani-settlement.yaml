title: Beam on a support that settles
method: kani
units: kN-m
text: Support {sinks} settles by {d} mm. Find the member end moments by Kani's method.
variables:
  L1: {from: 4, to: 7, step: 0.5}
  L2: {from: 5, to: 9, step: 0.5}
  L3: {from: 4, to: 7, step: 0.5}
  I2: [1, 1.5, 2]
  left_end: [fixed, pin]
  sinks: [B, C]
  d: {from: 5, to: 14}
  w: {from: 12, to: 30, step: 2}
  P: {from: 40, to: 100, step: 5}
  a: {from: 1.5, to: L3 - 1.5, step: 0.5}
EI: {from: 12000, to: 30000, step: 3000}
joints:
  A: {at: [0, 0], support: left_end}
  B: {at: [L1, 0], support: roller, settles: {one_of: [d mm], when: sinks == B}}
  C: {at: [L1 + L2, 0], support: roller, settles: {one_of: [d mm], when: sinks == C}}
  D: {at: [L1 + L2 + L3, 0], support: fixed}
members:
  AB: {I: 1}
  BC: {I: I2}
  CD: {I: 1}
loads:
  - {member: BC, uniform: w}
  - {member: CD, point: P, at: a}
