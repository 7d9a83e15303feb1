title: Portal frame with a hinge
method: moment-distribution
units: kN-m
text: >-
  The beam is hinged at {hinge} and the frame is free to sway.
  Find the member end moments by moment distribution.
variables:
  L: {from: 4, to: 8, step: 0.5}
  h1: {from: 3, to: 5, step: 0.5}
  h2: {from: 3, to: h1, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1.5, 2, 3]
  I3: [1, 1.5, 2]
  hinge: [B, C]
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  a: {from: 1, to: L - 1, step: 0.5}
  H: {from: 10, to: 40, step: 2}
require:
  - min(I1, I3) == 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [0, h1]}
  C: {at: [L, h1]}
  D: {at: [L, h1 - h2], support: fixed}
members:
  AB: {I: I1}
  BC: {I: I2, hinged: [hinge]}
  CD: {I: I3}
loads:
  - member: BC
    one_of:
      - {uniform: w}
      - {point: P, at: a}
      - {point: P, at: a}
  - {joint: B, force: H, direction: right}
