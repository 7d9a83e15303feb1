title: Plastic moment needed by a continuous beam
method: plastic-collapse
units: kN-m
load_factor: {one_of: [1.5, 1.6, 1.7, 1.75, 2]}
variables:
  L1: {from: 4, to: 9, step: 0.5}
  L2: {from: 5, to: 10, step: 0.5}
  L3: {from: 4, to: 8, step: 1}
  a: {from: 1.5, to: L1 - 1.5, step: 0.5}
  c: {from: 1, to: L3 - 1, step: 1}
  spans: [2, 3]
joints:
  A: {at: [0, 0], support: {one_of: [fixed, pin]}}
  B: {at: [L1, 0], support: roller}
  C: {at: [L1 + L2, 0], support: roller}
  D: {at: [L1 + L2 + L3, 0], support: {one_of: [fixed, roller]}, when: spans == 3}
members:
  AB: {Mp: 1}
  BC: {Mp: {one_of: [1, 1.5, 2]}}
  CD: {Mp: 1, when: spans == 3}
loads:
  - {member: AB, point: {from: 40, to: 120, step: 5}, at: a}
  - {member: BC, uniform: {from: 10, to: 36, step: 1}}
  - {member: CD, point: {from: 40, to: 120, step: 5}, at: c, when: spans == 3}
