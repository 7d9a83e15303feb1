title: Collapse of a stepped beam
method: plastic-collapse
units: kN-m
variables:
  L1: {from: 2, to: 5, step: 0.5}
  L2: {from: 3, to: 7, step: 0.5}
  a: {from: 1, to: L1 - 0.5, step: 0.5}
  b: {from: 1, to: L2 - 1, step: 0.5}
  M: {from: 80, to: 240, step: 10}
  P: {from: 30, to: 100, step: 2}
  Q: {from: 20, to: 70, step: 5}
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0]}
  C: {at: [L1 + L2, 0], support: {one_of: [fixed, roller]}}
members:
  AB: {Mp: {one_of: [1.5 * M, 2 * M]}}
  BC: {Mp: M}
loads:
  - one_of:
      - {member: AB, point: P, at: a}
      - {member: BC, point: P, at: b}
      - [{joint: B, force: P}, {member: BC, point: Q, at: b}]
      - [{member: AB, point: P, at: a}, {member: BC, point: Q, at: b}]
      - [{member: AB, point: P, at: a}, {member: BC, point: Q, at: b}]
