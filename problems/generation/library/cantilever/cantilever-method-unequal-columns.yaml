title: Columns of unequal areas
method: cantilever
units: kN-m
text: Find the axial forces, shears and end moments by the cantilever method.
variables:
  bays: [2, 3]
  L1: {from: 4, to: 9, step: 0.5}
  L2: {from: 4, to: 9, step: 0.5}
  L3: {from: 4, to: 9, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  base: [fixed, fixed, pin]
  A1: [1, 1.5]
  A2: [1.5, 2, 2.5]
  A3: [1, 1.5, 2]
  A4: [1, 1.5]
  P1: {from: 24, to: 120, step: 2}
  P2: {from: 12, to: 60}
require: [A1 != A2]
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [L1 + L2 + L3, 0], support: base, when: bays == 3}
  E: {at: [0, h1]}
  F: {at: [L1, h1]}
  G: {at: [L1 + L2, h1]}
  H: {at: [L1 + L2 + L3, h1], when: bays == 3}
  J: {at: [0, h1 + h2]}
  K: {at: [L1, h1 + h2]}
  L: {at: [L1 + L2, h1 + h2]}
  M: {at: [L1 + L2 + L3, h1 + h2], when: bays == 3}
members:
  AE: {A: A1}
  BF: {A: A2}
  CG: {A: A3}
  DH: {A: A4, when: bays == 3}
  EJ: {A: A1}
  FK: {A: A2}
  GL: {A: A3}
  HM: {A: A4, when: bays == 3}
  EF: {}
  FG: {}
  GH: {when: bays == 3}
  JK: {}
  KL: {}
  LM: {when: bays == 3}
loads:
  - {joint: E, force: P1, direction: right}
  - {joint: J, force: P2, direction: right}
