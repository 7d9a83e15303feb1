title: Swaying portal with unequal columns
method: kani
units: kN-m
variables:
  L: {from: 4, to: 9, step: 0.5}
  h1: {from: 3, to: 6, step: 0.5}
  h2: {from: 3, to: 6, step: 0.5}
  Ib: [2, 2.5, 3, 4]
  I2: [1, 1.5, 2]
  right_base: [fixed, fixed, pin]
  w: {from: 8, to: 40}
  H: {from: 20, to: 60, step: 2}
  wind: {from: 6, to: 16}
require: [abs(h1 - h2) >= 1]
joints:
  A: {at: [0, 6 - h1], support: fixed}
  B: {at: [0, 6]}
  C: {at: [L, 6]}
  D: {at: [L, 6 - h2], support: right_base}
members:
  AB: {I: 1}
  BC: {I: Ib}
  CD: {I: I2}
loads:
  - {member: BC, uniform: w}
  - one_of:
      - {joint: B, force: H, direction: right}
      - {joint: C, force: H, direction: left}
      - {member: AB, uniform: wind, direction: right}
