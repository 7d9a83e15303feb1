title: Three weights on a bar
method: resultant
units: kN-m
length: 10
weights:
  - {force: 12, at: 1}
  - {force: 20, at: 4}
  - {force: 8, at: 8.5}
factors: [1.35, 1.5]
