title: Collapse load of a fixed or propped beam
method: plastic-collapse
units: kN-m
find: collapse-load
variables:
  L: {from: 5, to: 12, step: 0.5}
  a: {from: 1.5, to: L / 2, step: 0.5}
  b: {from: a + 1, to: L - 1, step: 0.5}
  P: {from: 20, to: 80, step: 2}
  Q: {from: 20, to: 80, step: 5}
  w: {from: 6, to: 24, step: 0.5}
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L, 0], support: {one_of: [fixed, roller]}}
members:
  AB: {Mp: {from: 120, to: 400, step: 5}}
loads:
  - one_of:
      - [{member: AB, point: P, at: a}, {member: AB, point: Q, at: b}]
      - [{member: AB, point: P, at: a}, {member: AB, point: Q, at: b}]
      - [{member: AB, point: P, at: a}, {member: AB, point: Q, at: b}]
      - [{member: AB, point: P, at: L / 2}, {member: AB, uniform: w}]
      - {member: AB, point: P, at: b}
      - {member: AB, uniform: w}
