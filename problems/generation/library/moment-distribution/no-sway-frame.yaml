title: Frame without sway
method: moment-distribution
units: kN-m
text: The supports prevent sway. Find the member end moments by moment distribution.
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  h: {from: 3, to: 5, step: 0.5}
  I1: [1.5, 2, 3]
  I2: [1.5, 2, 3]
  left_end: [fixed, pin]
  left_base: [fixed, pin]
  right_base: [fixed, pin]
  w: {from: 10, to: 30, step: 2}
  P: {from: 30, to: 90, step: 5}
  point_on: [AB, BC]
  a: {from: 1.5, to: (L1 if point_on == AB else L2) - 1.5, step: 0.5}
require:
  - (left_end == pin) + (left_base == pin) + (right_base == pin) == 1
joints:
  A: {at: [0, h], support: left_end}
  B: {at: [L1, h]}
  C: {at: [L1 + L2, h]}
  D: {at: [L1, 0], support: left_base}
  E: {at: [L1 + L2, 0], support: right_base}
members:
  AB: {I: I1}
  BC: {I: I2}
  BD: {I: 1}
  CE: {I: 1}
loads:
  - {member: point_on, point: P, at: a}
  - {member: BC if point_on == AB else AB, uniform: w}
  - member: CE
    direction: left
    one_of:
      - {uniform: {from: 4, to: 12, step: 2}}
      - {point: {from: 15, to: 40, step: 5}, at: {from: 1, to: h - 1, step: 0.5}}
