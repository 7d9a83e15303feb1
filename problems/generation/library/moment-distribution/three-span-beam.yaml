title: Continuous beam of three spans
method: moment-distribution
units: kN-m
text: Find the member end moments by moment distribution.
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 5, to: 9, step: 0.5}
  L3: {from: 4, to: 8, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2, 3]
  I3: [1, 1.5, 2]
  left_end: [fixed, pin]
  right_end: [fixed, roller]
  w1: {from: 8, to: 24, step: 2}
  w2: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  point_on: [AB, BC, CD]
  span: L1 if point_on == AB else L2 if point_on == BC else L3
  a: {from: 1.5, to: span - 1.5, step: 0.5}
require:
  - min(I1, I2, I3) == 1
  - left_end == fixed or right_end == fixed
joints:
  A: {at: [0, 0], support: left_end}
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
      - {linear: [0, 1.5 * w2]}
      - {linear: [1.5 * w2, 0]}
