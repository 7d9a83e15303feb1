title: Influence line of a propped or two-span beam
method: influence-line
units: kN-m
variables:
  L1: {from: 6, to: 18, step: 1}
  L2: {from: 4, to: 16, step: 1}
  a: {from: 2, to: L1 - 2, step: 0.5}
  spans: [1, 2, 2]
joints:
  A: {at: [0, 0], support: fixed if spans == 1 else pin}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller, when: spans == 2}
members:
  AB: {}
  BC: {when: spans == 2}
effect:
  one_of:
    - {reaction: A}
    - {reaction: B}
    - {shear: a}
    - {moment: a}
    - {moment: a}
positions:
  - L1 / 4
  - L1 / 2
  - 3 * L1 / 4
  - {one_of: [L1 + L2 / 2], when: spans == 2}
moving:
  axles: [{from: 20, to: 180, step: 2}]
  uniform: {from: 4, to: 30, step: 0.5}
