title: Beam on a spring or a settling support
method: force
units: kN-m
variables:
  L1: {from: 4, to: 7, step: 0.5}
  L2: {from: 3, to: 7, step: 0.5}
  spans: [1, 2, 2]
  prop: [spring, roller]
  w: {from: 8, to: 30, step: 1}
  P: {from: 30, to: 100, step: 5}
  a: {from: 1, to: L1 - 1, step: 0.5}
EI: {from: 10000, to: 30000, step: 2000}
joints:
  A: {at: [0, 0], support: fixed if spans == 1 else pin}
  B:
    at: [L1, 0]
    support: prop
    stiffness: {from: 2000, to: 9000, step: 500, when: prop == spring}
    settles: {from: 8 mm, to: 20 mm, step: 1 mm, when: prop == roller}
  C: {at: [L1 + L2, 0], support: roller, when: spans == 2}
members:
  AB: {I: 1}
  BC: {I: 1, when: spans == 2}
loads:
  - {member: AB, point: P, at: a}
  - {member: BC if spans == 2 else AB, uniform: w}
