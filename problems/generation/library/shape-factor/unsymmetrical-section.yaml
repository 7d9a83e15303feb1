title: Shape factor of an unsymmetrical section
method: shape-factor
units: kN-m
variables:
  b: {from: 100, to: 200, step: 10}
  d: {from: b, to: b + 120, step: 10}
  tf: {from: 10, to: 24, step: 2}
  tw: {from: 8, to: tf, step: 2}
  lower: {from: b + 50, to: b + 120, step: 10}
section:
  one_of:
    - {shape: T, width: b, depth: d, flange: tf, web: tw}
    - {shape: T, width: b, depth: d, flange: tf, web: tw}
    - {shape: I, width: b, depth: d + 100, flange: tf, web: tw, bottom_width: lower}
    - {shape: channel, axis: minor, width: b - 20, depth: d + 80, flange: tf, web: tw}
yield_stress: {one_of: [235, 250, 275, 300, 355]}
