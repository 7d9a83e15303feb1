title: Two-storey frame with sway
method: moment-distribution
units: kN-m
text: Both floors are free to sway. Find the member end moments by moment distribution.
variables:
  L: {from: 5, to: 9, step: 0.5}
  h1: {from: 3.5, to: 5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  Ic: [1, 1.5, 2]
  Ifloor: [2, 2.5, 3, 4]
  Iroof: [1.5, 2, 3]
  base: [fixed, pin]
  w: {from: 10, to: 24, step: 2}
  P: {from: 30, to: 80, step: 5}
  a: {from: 1.5, to: L - 1.5, step: 0.5}
  point_on: [BE, CD]
  H1: {from: 20, to: 40, step: 5}
  H2: {from: 10, to: 24, step: 2}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [0, h1]}
  C: {at: [0, h1 + h2]}
  D: {at: [L, h1 + h2]}
  E: {at: [L, h1]}
  F: {at: [L, 0], support: base}
members:
  AB: {I: Ic}
  BC: {I: 1}
  CD: {I: Iroof}
  DE: {I: 1}
  BE: {I: Ifloor}
  EF: {I: Ic}
loads:
  - {member: point_on, point: P, at: a}
  - {member: CD if point_on == BE else BE, uniform: w}
  - {joint: B, force: H1, direction: right}
  - {joint: C, force: H2, direction: right}
