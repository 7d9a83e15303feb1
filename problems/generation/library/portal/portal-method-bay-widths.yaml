title: Unequal bays, with shares by width
method: portal
units: kN-m
text: Find the shears and end moments by the portal method.
shares: bay-width
variables:
  storeys: [2, 3, 3]
  L1: {from: 4, to: 10, step: 0.5}
  L2: {from: 4, to: 10, step: 0.5}
  h1: {from: 3.5, to: 5.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  base: [fixed, fixed, pin]
  P1: {from: 30, to: 80, step: 2}
  P2: {from: 30, to: 80, step: 2}
  P3: {from: 20, to: 50, step: 2}
require: [L1 != L2]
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
  K: {at: [0, h1 + 2 * h2], when: storeys == 3}
  L: {at: [L1, h1 + 2 * h2], when: storeys == 3}
  M: {at: [L1 + L2, h1 + 2 * h2], when: storeys == 3}
members:
  AD: {}
  BE: {}
  CF: {}
  DG: {}
  EH: {}
  FJ: {}
  GK: {when: storeys == 3}
  HL: {when: storeys == 3}
  JM: {when: storeys == 3}
  DE: {}
  EF: {}
  GH: {}
  HJ: {}
  KL: {when: storeys == 3}
  LM: {when: storeys == 3}
loads:
  - {joint: D, force: P1, direction: right}
  - {joint: G, force: P2, direction: right}
  - {joint: K, force: P3, direction: right, when: storeys == 3}
