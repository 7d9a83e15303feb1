title: Truss with lack of fit and a change of temperature
method: force
structure: truss
units: kN-m
variables:
  a: {from: 3, to: 5, step: 0.5}
  h: {from: 2.5, to: 4, step: 0.5}
  rise: [0, 1, 1.5]
  chord: {from: 800 mm2, to: 2000 mm2, step: 100 mm2}
  diagonal: {from: 400 mm2, to: 700 mm2, step: 50 mm2}
  misfit: [-4, -3, -2.5, -2, -1.5, 1.5, 2, 2.5, 3, 4]
E: 200 GPa
A: chord
alpha: 12e-6
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [0, h]}
  C: {at: [a, h + rise]}
  D: {at: [a, 0], support: roller}
members:
  AB: {}
  BC: {}
  CD: {}
  AD: {}
  AC: {A: diagonal}
  BD: {A: diagonal}
loads:
  - {member: {one_of: [AC, BD]}, lack_of_fit: misfit mm}
  - {member: {one_of: [AB, BC, CD]}, temperature: {from: 20, to: 50, step: 5}}
  - {joint: B, force: {from: 10, to: 50, step: 2}, direction: right}
