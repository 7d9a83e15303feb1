title: Portal frame with sway
method: moment-distribution
units: kN-m
text: The frame is free to sway. Find the member end moments by moment distribution.
variables:
  L: {from: 4, to: 8, step: 0.5}
  h1: {from: 3, to: 5, step: 0.5}
  h2: {from: max(3, h1 - 1), to: h1 + 1, step: 0.5}
  top: max(h1, h2)
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2, 3]
  I3: [1, 1.5, 2]
  right_base: [fixed, fixed, pin]
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  a: {from: 1, to: L - 1, step: 0.5}
  H: {from: 10, to: 40, step: 2}
require:
  - min(I1, I2, I3) == 1
  - I2 >= max(I1, I3)
joints:
  A: {at: [0, top - h1], support: fixed}
  B: {at: [0, top]}
  C: {at: [L, top]}
  D: {at: [L, top - h2], support: right_base}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I3}
loads:
  - member: BC
    one_of:
      - {uniform: w}
      - {point: P, at: a}
      - {point: P, at: a}
  - direction: right
    one_of:
      - {joint: B, force: H}
      - {joint: B, force: H}
      - {member: AB, uniform: {from: 4, to: 12, step: 1}}
