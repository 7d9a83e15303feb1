title: Weights on a bar
method: resultant
units: kN-m
variables:
  L: {from: 8, to: 12, step: 1}
  P: {from: 10, to: 18, step: 2}
  Q: {from: 20, to: 40, step: 5}
  a: {from: 1, to: 3, step: 0.5}
  gamma: [1.4, 1.5, 1.6]
length: L
weights:
  - {force: P, at: a}
  - {force: Q, at: L - 3}
  - {force: 7, at: L - 1, when: L > 9}
factors: [1.2, gamma]
