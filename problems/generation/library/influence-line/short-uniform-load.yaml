title: A uniform load shorter than the span
method: influence-line
units: kN-m
variables:
  L: {from: 12, to: 40, step: 1}
  a: {from: 3, to: L - 3, step: 0.5}
  c: {from: 2, to: L / 2, step: 0.5}
  overhang: [0, 0, 3, 4, 5, 6]
require: [abs(2 * a - L) >= L / 5]
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [L, 0], support: roller}
  C: {at: [L + overhang, 0], when: overhang > 0}
members:
  AB: {}
  BC: {when: overhang > 0}
effect:
  one_of: [{shear: a}, {moment: a}, {moment: a}]
moving:
  uniform: {from: 8, to: 60, step: 0.5}
  length: c
