title: One storey of two or three bays
method: inflection-points
units: kN-m
text: Estimate the shears, moments and column forces under the gravity loads.
variables:
  bays: [2, 3]
  L1: {from: 5, to: 10, step: 0.5}
  L2: {from: 5, to: 10, step: 0.5}
  L3: {from: 5, to: 10, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  base: [fixed, fixed, pin]
  w1: {from: 10, to: 40}
  w2: {from: 10, to: 40}
  w3: {from: 10, to: 40}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [L1 + L2 + L3, 0], support: base, when: bays == 3}
  E: {at: [0, h1]}
  F: {at: [L1, h1]}
  G: {at: [L1 + L2, h1]}
  H: {at: [L1 + L2 + L3, h1], when: bays == 3}
members:
  AE: {}
  BF: {}
  CG: {}
  DH: {when: bays == 3}
  EF: {}
  FG: {}
  GH: {when: bays == 3}
loads:
  - {member: EF, uniform: w1}
  - {member: FG, uniform: w2}
  - {member: GH, uniform: w3, when: bays == 3}
