title: Truss with a redundant member
method: force
structure: truss
units: kN-m
variables:
  a: {from: 3, to: 5, step: 0.5}
  h: {from: 2.5, to: 4, step: 0.5}
  b: {from: 2, to: 4, step: 0.5}
  shape: [panel, bracket, span]
  chord: {from: 800 mm2, to: 2000 mm2, step: 100 mm2}
  diagonal: {from: 400 mm2, to: 700 mm2, step: 50 mm2}
E: 200 GPa
A: chord
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [0, h]}
  C: {at: [a, h]}
  D: {at: [a, 0], support: {one_of: [roller], when: shape != span}}
  E: {at: [a + b, 0], support: {one_of: [roller], when: shape == span}, when: shape != panel}
members:
  AB: {}
  BC: {}
  CD: {}
  AD: {}
  AC: {A: diagonal}
  BD: {A: diagonal}
  CE: {when: shape != panel}
  DE: {when: shape != panel}
loads:
  - {joint: B, force: {from: 10, to: 70, step: 2}, direction: right}
  - {joint: {one_of: [C, {one_of: [D], when: shape == span}, {one_of: [E], when: shape == bracket}]},
     force: {from: 20, to: 120, step: 2}}
