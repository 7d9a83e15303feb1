title: Beam resting on a crossing beam
method: force
units: kN-m
variables:
  L1: {from: 2.5, to: 5, step: 0.5}
  L2: {from: 2.5, to: 5, step: 0.5}
  spans: [1, 2, 2]
  crossing: {from: 3, to: 7, step: 0.5}
  w: {from: 4, to: 30, step: 1}
  P: {from: 20, to: 120, step: 2}
joints:
  A: {at: [0, 0], support: fixed if spans == 1 else pin}
  B:
    at: [L1, 0]
    rests_on: {span: crossing, I: {one_of: [1, 1.5, 2, 3]}, ends: {one_of: [simple, simple, fixed]}}
  C: {at: [L1 + L2, 0], support: roller, when: spans == 2}
members:
  AB: {I: 1}
  BC: {I: 1, when: spans == 2}
loads:
  - {joint: B, force: P}
  - {member: AB, uniform: w}
  - {member: BC, uniform: w, when: spans == 2}
