title: Space truss on a rectangular base
method: indeterminacy
structure: truss
units: kN-m
variables:
  a: {from: 4, to: 7, step: 1}
  b: {from: 3, to: 5, step: 1}
  h: {from: 3, to: 5, step: 0.5}
  ridge: [0, 1]
  base_braced: [0, 1]
  roof_braced: [0, 1, 1, 1]
joints:
  A: {at: [0, 0, b], support: pin}
  B: {at: [a, 0, b], holds: {one_of: [[y, z], [x, y, z]]}}
  C: {at: [a, 0, 0], holds: {one_of: [[y], [x, y], [x, y, z]]}}
  D: {at: [0, 0, 0], holds: {one_of: [[y], [x, y]]}}
  E: {at: [a / 4 if ridge == 1 else a / 2, h, b / 2]}
  F: {at: [3 * a / 4, h, b / 2], when: ridge == 1}
members:
  AB: {}
  BC: {}
  CD: {}
  AD: {}
  AC: {when: base_braced == 1}
  AE: {}
  DE: {}
  BE: {when: ridge == 0 or roof_braced == 1}
  CE: {when: ridge == 0}
  EF: {when: ridge == 1}
  BF: {when: ridge == 1}
  CF: {when: ridge == 1}
