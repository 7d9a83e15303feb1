title: Shape factor of an I section or a channel
method: shape-factor
units: kN-m
variables:
  b: {from: 90, to: 240, step: 10}
  d: {from: b + 60, to: 2 * b + 100, step: 10}
  tf: {from: 10, to: 24, step: 2}
  tw: {from: 6, to: tf - 2, step: 2}
section:
  shape: {one_of: [I, I, channel]}
  width: b
  depth: d
  flange: tf
  web: tw
yield_stress: {one_of: [235, 250, 275, 300, 355]}
