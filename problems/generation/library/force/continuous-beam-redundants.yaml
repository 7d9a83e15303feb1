title: Continuous beam with two redundants
method: force
units: kN-m
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  L3: {from: 4, to: 8, step: 0.5}
  spans: [2, 3]
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2]
  w: {from: 8, to: 30, step: 1}
  P: {from: 30, to: 100, step: 5}
  a: {from: 1, to: L2 - 1, step: 0.5}
require:
  - min(I1, I2) == 1 or spans == 3
joints:
  A: {at: [0, 0], support: fixed if spans == 2 else pin}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller}
  D: {at: [L1 + L2 + L3, 0], support: roller, when: spans == 3}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: 1, when: spans == 3}
loads:
  - {member: AB, uniform: w}
  - {member: BC, point: P, at: a}
  - {member: CD, uniform: {from: 6, to: 20, step: 2}, when: spans == 3}
