title: Sway frame with inclined legs
method: moment-distribution
units: kN-m
text: The frame is free to sway. Find the member end moments by moment distribution.
variables:
  # The legs slope at 3 in 4 or 5 in 12, so that their lengths are round numbers.
  h: [3, 3.6, 4, 4.8, 6]
  slope: [3 / 4, {one_of: [5 / 12], when: "h in [3.6, 4.8, 6]"}]
  lean1: slope * h
  lean2: [0, lean1]
  L: {from: 4, to: 8, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2, 3]
  I3: [1, 1.5, 2]
  right_base: [fixed, fixed, pin]
  w: {from: 8, to: 24, step: 2}
  P: {from: 30, to: 90, step: 5}
  a: {from: 1, to: L - 1, step: 0.5}
  H: {from: 16, to: 50, step: 2}
require:
  - min(I1, I2, I3) == 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [lean1, h]}
  C: {at: [lean1 + L, h]}
  D: {at: [lean1 + L + lean2, 0], support: right_base}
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
  - {joint: B, force: H, direction: right}
