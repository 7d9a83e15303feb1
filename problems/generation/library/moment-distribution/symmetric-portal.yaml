title: Symmetric portal frame
method: moment-distribution
units: kN-m
text: The frame and its loads are symmetric. Find the member end moments by moment distribution.
variables:
  L: {from: 5, to: 12, step: 0.5}
  h: {from: 3, to: 6, step: 0.25}
  Ib: [1, 1.25, 1.5, 2, 2.5, 3]
  base: [fixed, pin]
  w: {from: 6, to: 30, step: 1}
  P: {from: 20, to: 80, step: 5}
  a: {from: 1, to: L / 2 - 1, step: 0.5}
require:
  - 0.4 <= Ib * h / L <= 2
joints:
  A: {at: [0, 0], support: base}
  B: {at: [0, h]}
  C: {at: [L, h]}
  D: {at: [L, 0], support: base}
members:
  AB: {I: 1}
  BC: {I: Ib}
  CD: {I: 1}
loads:
  - {member: BC, uniform: w}
  - one_of:
      - {member: BC, point: P, at: L / 2}
      - [{member: BC, point: P, at: a}, {member: BC, point: P, at: L - a}]
