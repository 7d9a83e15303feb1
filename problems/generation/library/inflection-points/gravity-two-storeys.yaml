title: Two storeys, sometimes set back
method: inflection-points
units: kN-m
text: Estimate the shears, moments and column forces under the gravity loads.
variables:
  upper_bays: [1, 2, 2]
  L1: {from: 5, to: 10, step: 0.5}
  L2: {from: 5, to: 10, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  base: [fixed, fixed, pin]
  w1: {from: 16, to: 40}
  w2: {from: 16, to: 40}
  roof: {from: 10, to: 24}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [0, h1]}
  E: {at: [L1, h1]}
  F: {at: [L1 + L2, h1]}
  G: {at: [0, h1 + h2]}
  H: {at: [L1, h1 + h2]}
  J: {at: [L1 + L2, h1 + h2], when: upper_bays == 2}
members:
  AD: {}
  BE: {}
  CF: {}
  DG: {}
  EH: {}
  FJ: {when: upper_bays == 2}
  DE: {}
  EF: {}
  GH: {}
  HJ: {when: upper_bays == 2}
loads:
  - {member: DE, uniform: w1}
  - {member: EF, uniform: w2}
  - {member: GH, uniform: roof}
  - {member: HJ, uniform: roof, when: upper_bays == 2}
