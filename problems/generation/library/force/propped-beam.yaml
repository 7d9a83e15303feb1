title: Propped beam
method: force
units: kN-m
variables:
  L: {from: 4, to: 10, step: 0.25}
  c: [0, 1, 1.5, 2, 2.5]
  a: {from: 1, to: L - 1, step: 0.5}
  w: {from: 4, to: 30, step: 1}
  P: {from: 20, to: 90, step: 5}
  I1: [1, 1.5, 2, 2.5, 3]
  stepped: [0, 1, 1, 1]
  s: {from: 1.5, to: L - 1.5, step: 0.5}
require:
  - stepped == 0 or I1 > 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [s, 0], when: stepped == 1}
  C: {at: [L, 0], support: roller}
  D: {at: [L + c, 0], when: c > 0}
members:
  AB: {I: I1, when: stepped == 1}
  BC: {I: 1, when: stepped == 1}
  AC: {I: 1, when: stepped == 0}
  CD: {I: 1, when: c > 0}
loads:
  - {member: AC, uniform: w, when: stepped == 0}
  - {member: AC, point: P, at: a, when: stepped == 0}
  - {member: {one_of: [AB, BC]}, uniform: w, when: stepped == 1}
  - {joint: B, force: P, when: stepped == 1}
  - {joint: D, force: {from: 4, to: 16, step: 2}, when: c > 0}
