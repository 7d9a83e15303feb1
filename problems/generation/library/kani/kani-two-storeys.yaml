title: Two storeys that sway
method: kani
units: kN-m
variables:
  L: {from: 4, to: 8, step: 0.5}
  h1: {from: 3.5, to: 5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  Ic: [1, 1.5]
  Ifloor: [3, 4, 5]
  Iroof: [2, 3, 4]
  base: [fixed, fixed, pin]
  w: {from: 10, to: 30, step: 2}
  roof: {from: 8, to: 20, step: 2}
  H1: {from: 20, to: 60, step: 5}
  H2: {from: 12, to: 36, step: 3}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [0, h1]}
  C: {at: [0, h1 + h2]}
  D: {at: [L, h1 + h2]}
  E: {at: [L, h1]}
  F: {at: [L, 0], support: base}
members:
  AB: {I: Ic}
  BC: {I: 1}
  CD: {I: Iroof}
  DE: {I: 1}
  EF: {I: Ic}
  BE: {I: Ifloor}
loads:
  - {member: BE, uniform: w}
  - {member: CD, uniform: roof}
  - {joint: B, force: H1, direction: right}
  - {joint: C, force: H2, direction: right}
