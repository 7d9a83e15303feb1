title: Continuous beam of two spans
method: moment-distribution
units: kN-m
text: Find the member end moments by moment distribution.
variables:
  L1: {from: 4, to: 9, step: 0.5}
  L2: {from: 4, to: 9, step: 0.5}
  I1: [1, 1.5, 2, 2.5, 3]
  I2: [1, 1.5, 2, 2.5, 3]
  left_end: [fixed, pin]
  right_end: [fixed, roller]
  w: {from: 6, to: 30, step: 2}
  P: {from: 20, to: 100, step: 5}
  point_on: [AB, BC]
  a: {from: 1, to: (L1 if point_on == AB else L2) - 1, step: 0.5}
require:
  - min(I1, I2) == 1
  - left_end == fixed or right_end == fixed
joints:
  A: {at: [0, 0], support: left_end}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: right_end}
members:
  AB: {I: I1}
  BC: {I: I2}
loads:
  - {member: point_on, point: P, at: a}
  - member: BC if point_on == AB else AB
    one_of:
      - {uniform: w}
      - {uniform: w}
      - {linear: [0, 1.5 * w]}
      - {linear: [1.5 * w, 0]}
