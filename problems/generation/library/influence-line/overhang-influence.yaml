title: Rolling and uniform loads on an overhanging beam
method: influence-line
units: kN-m
variables:
  L: {from: 8, to: 20, step: 1}
  left: {from: 2, to: 4, step: 0.5}
  right: {from: 2, to: 5, step: 0.5}
  a: {from: 2, to: L - 2, step: 1}
  both: [0, 1]
  start: left * both
joints:
  A: {at: [start, 0], support: pin}
  B: {at: [start + L, 0], support: roller}
  C: {at: [start + L + right, 0]}
  D: {at: [0, 0], when: both == 1}
members:
  DA: {when: both == 1}
  AB: {}
  BC: {}
effect:
  one_of:
    - {reaction: A}
    - {shear: start + a}
    - {shear: start + a}
    - {moment: start + a}
    - {moment: start + a}
moving:
  axles: [{from: 20, to: 180, step: 2}]
  uniform: {from: 4, to: 30, step: 0.5}
