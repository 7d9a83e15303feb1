title: Axles crossing a hinged beam
method: influence-line
units: kN-m
variables:
  L1: {from: 8, to: 16, step: 1}
  c: {from: 2, to: 4, step: 0.5}
  L2: {from: 6, to: 12, step: 1}
  a: {from: 2, to: L1 - 2, step: 1}
  P1: {from: 30, to: 120, step: 10}
  P2: {from: 60, to: 160, step: 10}
  P3: {from: 40, to: 140, step: 10}
  s1: {from: 1.5, to: 4, step: 0.5}
  s2: {from: 1.5, to: 4, step: 0.5}
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + c, 0]}
  D: {at: [L1 + c + L2, 0], support: roller}
members:
  AB: {}
  BC: {hinged: [C]}
  CD: {}
effect:
  one_of:
    - {reaction: A}
    - {reaction: B}
    - {shear: a}
    - {moment: a}
    - {moment: a}
moving:
  one_of:
    - {axles: [P1, P2], spacing: [s1]}
    - {axles: [P1, P2, P3], spacing: [s1, s2]}
    - {axles: [P1, P2, P3], spacing: [s1, s2]}
