title: Truss with a redundant reaction
method: force
structure: truss
units: kN-m
variables:
  a: {from: 2.5, to: 5, step: 0.5}
  b: {from: 2.5, to: 5, step: 0.5}
  h: {from: 2, to: 4, step: 0.5}
  extra: [pin, prop]
  web: [1, 0.5, 0.75]
  top: [1, 1.5, 2]
  rising: [0, 1]
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [a, 0]}
  C: {at: [a + b, 0], support: {one_of: [roller], when: extra == prop}}
  D: {at: [2 * a + b, 0], support: pin if extra == pin else roller}
  E: {at: [a + b, h]}
  F: {at: [a, h]}
members:
  AB: {A: 1}
  BC: {A: 1}
  CD: {A: 1}
  AF: {A: top}
  EF: {A: top}
  DE: {A: top}
  BF: {A: web}
  CE: {A: web}
  BE: {A: web, when: rising == 1}
  CF: {A: web, when: rising == 0}
loads:
  - {joint: B, force: {from: 30, to: 120, step: 2}}
  - {joint: E, force: {from: 10, to: 60, step: 2}, direction: {one_of: [down, right]}}
