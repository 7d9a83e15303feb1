title: Continuous beam, with a fixed, pinned or overhanging end
method: kani
units: kN-m
variables:
  L1: {from: 4, to: 8, step: 0.5}
  L2: {from: 4, to: 8, step: 0.5}
  L3: {from: 4, to: 8, step: 0.5}
  I1: [1, 1.5, 2]
  I2: [1, 1.5, 2]
  I3: [1, 1.5, 2]
  right_end: [built_in, simple, overhanging]
  w1: {from: 10, to: 30, step: 2}
  w3: {from: 10, to: 30, step: 2}
  P: {from: 40, to: 120, step: 5}
  a: {from: 1.5, to: L2 - 1.5, step: 0.5}
  tip: {from: 10, to: 25, step: 5}
require:
  - min(I1, I2, I3) == 1
joints:
  A: {at: [0, 0], support: fixed}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller}
  D: {at: [L1 + L2 + L3, 0], support: fixed if right_end == built_in else roller}
  E: {at: [L1 + L2 + L3 + 1.5, 0], when: right_end == overhanging}
members:
  AB: {I: I1}
  BC: {I: I2}
  CD: {I: I3}
  DE: {I: I3, when: right_end == overhanging}
loads:
  - {member: AB, uniform: w1}
  - {member: BC, point: P, at: a}
  - {member: CD, uniform: w3}
  - {joint: E, force: tip, when: right_end == overhanging}
