title: Continuous beam of three spans, in US units
method: moment-distribution
units: kip-ft
positive: counterclockwise
text: Find the member end moments by moment distribution.
variables:
  L1: {from: 12, to: 24, step: 2}
  L2: {from: 16, to: 30, step: 2}
  L3: {from: 12, to: 24, step: 2}
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2, 3]
  I3: [1, 1.5, 2]
  right_end: [fixed, roller]
  w1: {from: 1, to: 3, step: 0.25}
  w2: {from: 1, to: 3, step: 0.5}
  P: {from: 12, to: 40, step: 2}
  point_on: [AB, BC, CD]
  span: L1 if point_on == AB else L2 if point_on == BC else L3
  a: {from: 4, to: span - 4, step: 2}
require:
  - min(I1, I2, I3) == 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller}
  D: {at: [L1 + L2 + L3, 0], support: right_end}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I3}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w1}
  - member: BC if point_on == CD else CD
    one_of:
      - {uniform: w2}
      - {linear: [0, 2 * w2]}
      - {linear: [2 * w2, 0]}
