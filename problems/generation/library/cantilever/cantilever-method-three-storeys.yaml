title: Three storeys, sometimes set back
method: cantilever
units: kN-m
text: Find the axial forces, shears and end moments by the cantilever method.
variables:
  top_bays: [1, 2]
  L1: {from: 4, to: 10, step: 0.5}
  L2: {from: 4, to: 10, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  base: [fixed, fixed, pin]
  P1: {from: 30, to: 80, step: 2}
  P2: {from: 30, to: 80, step: 2}
  P3: {from: 20, to: 50, step: 2}
# Nearly equal bays leave the inner column almost no axial force.
require: [L1 == L2 or abs(L1 - L2) >= 1.5]
joints:
  A: {at: [0, 0], support: base}
  B: {at: [L1, 0], support: base}
  C: {at: [L1 + L2, 0], support: base}
  D: {at: [0, h1]}
  E: {at: [L1, h1]}
  F: {at: [L1 + L2, h1]}
  G: {at: [0, h1 + h2]}
  H: {at: [L1, h1 + h2]}
  J: {at: [L1 + L2, h1 + h2]}
  K: {at: [0, h1 + 2 * h2]}
  L: {at: [L1, h1 + 2 * h2]}
  M: {at: [L1 + L2, h1 + 2 * h2], when: top_bays == 2}
members:
  AD: {}
  BE: {}
  CF: {}
  DG: {}
  EH: {}
  FJ: {}
  GK: {}
  HL: {}
  JM: {when: top_bays == 2}
  DE: {}
  EF: {}
  GH: {}
  HJ: {}
  KL: {}
  LM: {when: top_bays == 2}
loads:
  - {joint: D, force: P1, direction: right}
  - {joint: G, force: P2, direction: right}
  - {joint: K, force: P3, direction: right}
