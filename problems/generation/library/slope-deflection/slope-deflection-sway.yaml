title: Swaying portal by slope-deflection
method: slope-deflection
units: kN-m
text: The frame is free to sway. Find the member end moments by the slope-deflection method.
variables:
  L: {from: 4, to: 9, step: 0.5}
  h: {from: 3, to: 6, step: 0.5}
  drop: [0, 0, 1, 1.5, 2]
  I1: [1, 1.5, 2]
  I2: [1.5, 2, 3]
  left_base: [fixed, fixed, pin]
  right_base: [fixed, fixed, pin]
  a: {from: 1, to: L - 1, step: 0.5}
require:
  - left_base == fixed or right_base == fixed
joints:
  A: {at: [0, drop], support: left_base}
  B: {at: [0, h + drop]}
  C: {at: [L, h + drop]}
  D: {at: [L, 0], support: right_base}
members:
  AB: {I: 1}
  BC: {I: I2}
  CD: {I: I1}
loads:
  - member: BC
    one_of:
      - {uniform: {from: 6, to: 24, step: 2}}
      - {point: {from: 30, to: 100, step: 5}, at: a}
  - direction: right
    one_of:
      - {joint: B, force: {from: 10, to: 50, step: 2}}
      - {member: AB, uniform: {from: 3, to: 12, step: 1}}
