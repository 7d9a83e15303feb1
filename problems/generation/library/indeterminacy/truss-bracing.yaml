title: Plane truss with panels braced once, twice or not at all
method: indeterminacy
structure: truss
units: kN-m
variables:
  a: {from: 2.5, to: 5, step: 0.5}
  h: {from: 2.5, to: 4, step: 0.5}
  panels: [3, 4]
  first: [rising, falling, both]
  second: [rising, falling, both, both, neither]
  third: [rising, falling, both]
  far_end: [roller, roller, pin]
  propped: [0, 0, 1]
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [a, 0]}
  C: {at: [2 * a, 0], support: {one_of: [roller], when: propped == 1}}
  D: {at: [3 * a, 0], support: {one_of: [far_end], when: panels == 3}}
  E: {at: [0, h]}
  F: {at: [a, h]}
  G: {at: [2 * a, h]}
  H: {at: [3 * a, h]}
  J: {at: [4 * a, 0], support: far_end, when: panels == 4}
members:
  AB: {}
  BC: {}
  CD: {}
  EF: {}
  FG: {}
  GH: {}
  AE: {}
  BF: {}
  CG: {}
  DH: {}
  AF: {when: first != falling}
  BE: {when: first != rising}
  BG: {when: "second in [rising, both]"}
  CF: {when: "second in [falling, both]"}
  CH: {when: third != falling}
  DG: {when: third != rising}
  DJ: {when: panels == 4}
  HJ: {when: panels == 4}
