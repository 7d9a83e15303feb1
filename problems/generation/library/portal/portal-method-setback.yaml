title: Frame with a setback
method: portal
units: kN-m
text: Find the shears and end moments by the portal method.
variables:
  upper_bays: [1, 2]
  L1: {from: 4, to: 9, step: 0.5}
  L2: {from: 4, to: 9, step: 0.5}
  L3: {from: 4, to: 9, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  base: [fixed, fixed, pin]
  P1: {from: 24, to: 120, step: 2}
  P2: {from: 12, to: 60}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [L1 + L2 + L3, 0], support: base}
  E: {at: [0, h1]}
  F: {at: [L1, h1]}
  G: {at: [L1 + L2, h1]}
  H: {at: [L1 + L2 + L3, h1]}
  J: {at: [0, h1 + h2]}
  K: {at: [L1, h1 + h2]}
  L: {at: [L1 + L2, h1 + h2], when: upper_bays == 2}
members:
  AE: {}
  BF: {}
  CG: {}
  DH: {}
  EJ: {}
  FK: {}
  GL: {when: upper_bays == 2}
  EF: {}
  FG: {}
  GH: {}
  JK: {}
  KL: {when: upper_bays == 2}
loads:
  - {joint: E, force: P1, direction: right}
  - {joint: J, force: P2, direction: right}
