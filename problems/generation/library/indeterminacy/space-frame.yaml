title: Space frame
method: indeterminacy
units: kN-m
variables:
  a: {from: 4, to: 6, step: 0.5}
  b: {from: 3, to: 5, step: 0.5}
  h: {from: 3, to: 4, step: 0.5}
  extra: [nothing, bay, storey]
  front_bases: [fixed, pin]
  back_bases: [fixed, pin]
  ball: [0, 1]
joints:
  A: {at: [0, 0, b], support: front_bases}
  B: {at: [a, 0, b], support: front_bases}
  C: {at: [a, 0, 0], support: back_bases}
  D: {at: [0, 0, 0], support: back_bases}
  E: {at: [0, h, b]}
  F: {at: [a, h, b]}
  G: {at: [a, h, 0]}
  H: {at: [0, h, 0]}
  J: {at: [2 * a, h, b], when: extra == bay}
  K: {at: [2 * a, h, 0], when: extra == bay}
  L: {at: [2 * a, 0, b], support: front_bases, when: extra == bay}
  M: {at: [2 * a, 0, 0], support: back_bases, when: extra == bay}
  N: {at: [0, 2 * h, b], when: extra == storey}
  P: {at: [a, 2 * h, b], when: extra == storey}
  Q: {at: [a, 2 * h, 0], when: extra == storey}
  R: {at: [0, 2 * h, 0], when: extra == storey}
members:
  AE: {}
  BF: {}
  CG: {}
  DH: {}
  EF: {hinged: {one_of: [E], when: ball == 1}}
  FG: {}
  GH: {}
  HE: {}
  FJ: {when: extra == bay}
  JK: {when: extra == bay}
  GK: {when: extra == bay}
  JL: {when: extra == bay}
  KM: {when: extra == bay}
  EN: {when: extra == storey}
  FP: {when: extra == storey}
  GQ: {when: extra == storey}
  HR: {when: extra == storey}
  NP: {when: extra == storey}
  PQ: {when: extra == storey}
  QR: {when: extra == storey}
  RN: {when: extra == storey}
