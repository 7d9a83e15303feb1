title: Two panels braced both ways, on three supports, with a short diagonal
method: force
structure: truss
E: 200 GPa
A: 1000 mm2
joints:
  A: {at: [0, 0], support: pin}
  B: {at: [4, 0], support: roller}
  C: {at: [8, 0], support: roller}
  D: {at: [0, 3]}
  E: {at: [4, 3]}
  F: {at: [8, 3]}
members:
  AB: {}
  BC: {}
  DE: {}
  EF: {}
  AD: {}
  BE: {A: 1500 mm2}
  CF: {}
  AE: {A: 600 mm2}
  BD: {A: 600 mm2}
  BF: {A: 600 mm2}
  CE: {A: 600 mm2}
loads:
  - {joint: D, force: 50, direction: right}
  - {joint: E, force: 120}
  - {member: BF, lack_of_fit: -2 mm}
