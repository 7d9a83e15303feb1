title: The greatest moment anywhere under a train of axles
method: influence-line
units: kN-m
variables:
  L: {from: 12, to: 42, step: 0.05}
  left: [pin, roller]
  P1: {from: 30, to: 120, step: 10}
  P2: {from: 80, to: 200, step: 10}
  P3: {from: 60, to: 160, step: 10}
  P4: {from: 40, to: 120, step: 10}
  s1: {from: 2, to: 5, step: 0.5}
  s2: {from: 2, to: 5, step: 0.5}
  s3: {from: 1.5, to: 3, step: 0.5}
joints:
  A: {at: [0, 0], support: left}
  B: {at: [L, 0], support: roller if left == pin else pin}
members:
  AB: {}
effect: {moment: anywhere}
moving:
  one_of:
    - {axles: [P1, P2], spacing: [s1]}
    - {axles: [P1, P2, P3], spacing: [s1, s2]}
    - {axles: [P1, P2, P3, P4], spacing: [s1, s2, s3]}
