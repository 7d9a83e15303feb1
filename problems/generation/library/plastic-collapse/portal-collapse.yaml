title: Collapse of a portal frame
method: plastic-collapse
units: kN-m
variables:
  L: {from: 5, to: 10, step: 1}
  h1: {from: 3, to: 6, step: 0.5}
  h2: [h1, h1, h1 - 1, h1 + 1]
  top: max(h1, h2)
  a: {from: 2, to: L - 2, step: 0.5}
  M: {from: 100, to: 260, step: 10}
joints:
  A: {at: [0, top - h1], support: {one_of: [fixed, fixed, pin]}}
  B: {at: [0, top]}
  C: {at: [L, top]}
  D: {at: [L, top - h2], support: {one_of: [fixed, fixed, pin]}}
members:
  AB: {Mp: M}
  BC: {Mp: {one_of: [M, 1.5 * M, 2 * M]}}
  CD: {Mp: M}
loads:
  - {member: BC, point: {from: 50, to: 140, step: 5}, at: a}
  - {joint: B, force: {from: 16, to: 60, step: 2}, direction: right}
