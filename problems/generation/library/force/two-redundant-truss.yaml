title: Truss with two redundants
method: force
structure: truss
units: kN-m
variables:
  a: {from: 3, to: 5, step: 0.5}
  b: {from: 3, to: 5, step: 0.5}
  h: {from: 2.5, to: 4, step: 0.5}
  second: [diagonal, support]
  web: [0.5, 0.75, 1]
  post: [1, 1.5, 2]
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [a, 0], support: {one_of: [roller], when: second == support}}
  C: {at: [a + b, 0], support: roller}
  D: {at: [0, h]}
  E: {at: [a, h]}
  F: {at: [a + b, h], when: second == diagonal}
members:
  AB: {A: 1}
  BC: {A: 1}
  DE: {A: 1}
  EF: {A: 1, when: second == diagonal}
  AD: {A: post}
  BE: {A: post}
  CF: {A: post, when: second == diagonal}
  AE: {A: web}
  BD: {A: web}
  CE: {A: web}
  BF: {A: web, when: second == diagonal}
loads:
  - {joint: D, force: {from: 10, to: 60, step: 2}, direction: right}
  - {joint: E, force: {from: 30, to: 120, step: 2}}
