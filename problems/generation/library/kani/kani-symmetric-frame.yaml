title: Symmetric frame of two storeys
method: kani
units: kN-m
text: Find the member end moments by Kani's method. You may use the symmetry.
variables:
  L: {from: 5, to: 10, step: 0.5}
  h1: {from: 3.5, to: 5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  Ifloor: [1.5, 2, 2.5, 3]
  Iroof: [1, 1.5, 2]
  base: [fixed, pin]
  w: {from: 16, to: 40}
  roof: {from: 10, to: 24}
  P: {from: 20, to: 80, step: 10}
joints:
  A: {at: [0, 0], support: base}
  B: {at: [0, h1]}
  C: {at: [0, h1 + h2]}
  D: {at: [L, h1 + h2]}
  E: {at: [L, h1]}
  F: {at: [L, 0], support: base}
members:
  AB: {I: 1}
  BC: {I: 1}
  CD: {I: Iroof}
  DE: {I: 1}
  EF: {I: 1}
  BE: {I: Ifloor}
loads:
  - {member: BE, uniform: w}
  - {member: CD, uniform: roof}
  - {member: {one_of: [BE, CD]}, point: P, at: L / 2}
