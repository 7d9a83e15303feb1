title: Shape factor of a simple section
method: shape-factor
units: kN-m
variables:
  b: {from: 60, to: 200, step: 5}
  d: {from: b + 20, to: 2 * b + 60, step: 5}
  t: {from: 5, to: 16, step: 1}
section:
  one_of:
    - {shape: rectangle, width: b, depth: d}
    - {shape: diamond, width: b, depth: d}
    - {shape: triangle, width: b, depth: d}
    - {shape: circle, diameter: d}
    - {shape: tube, diameter: d, thickness: t}
    - {shape: box, width: b, depth: d, thickness: t}
yield_stress: {one_of: [235, 250, 275, 300, 355]}
