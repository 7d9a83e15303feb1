title: Uniform and point loads on two bays
method: inflection-points
units: kN-m
text: Estimate the shears, moments and column forces under the gravity loads.
inflection: share
variables:
  share: [0.1, 0.15, 0.2]
  L1: {from: 6, to: 12, step: 0.5}
  L2: {from: 6, to: 12, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  base: [fixed, fixed, pin]
  w: {from: 8, to: 24}
  P: {from: 30, to: 120, step: 5}
  loaded: [DE, EF]
  span: L1 if loaded == DE else L2
  a: {from: 3, to: span - 3, step: 0.5}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [0, h1]}
  E: {at: [L1, h1]}
  F: {at: [L1 + L2, h1]}
members:
  AD: {}
  BE: {}
  CF: {}
  DE: {}
  EF: {}
loads:
  - {member: DE, uniform: w}
  - {member: EF, uniform: w}
  - {member: loaded, point: P, at: a}
