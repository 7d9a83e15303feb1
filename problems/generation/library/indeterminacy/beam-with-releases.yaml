title: Beam with hinges, shear releases and links
method: indeterminacy
units: kN-m
variables:
  L1: {from: 3, to: 6, step: 0.5}
  L2: {from: 3, to: 6, step: 0.5}
  L3: {from: 3, to: 6, step: 0.5}
  L4: {from: 3, to: 6, step: 0.5}
  spans: [3, 4]
  left_end: [fixed, fixed, pin, guided]
  right_end: [fixed, fixed, pin, roller]
  at_B: [roller, roller, pin, hinge, shear]
  at_C: [roller, hinge, hinge, link]
  at_D: [roller, roller, hinge, shear]
require:
  - at_B in [hinge, shear] or at_C in [hinge, link] or (spans == 4 and at_D != roller)
joints:
  A: {at: [0, 0], support: left_end}
  B: {at: [L1, 0], support: {one_of: [at_B], when: "at_B in [roller, pin]"}}
  C: {at: [L1 + L2, 0], support: {one_of: [roller], when: at_C == roller}}
  D:
    at: [L1 + L2 + L3, 0]
    support: right_end if spans == 3 else roller if at_D == roller else none
  E: {at: [L1 + L2 + L3 + L4, 0], support: right_end, when: spans == 4}
  F: {at: [L1 + L2, -2.5], support: pin, when: at_C == link}
members:
  AB:
    hinged: {one_of: [B], when: at_B == hinge}
    shear_release: {one_of: [B], when: at_B == shear}
  BC: {hinged: {one_of: [C], when: at_C == hinge}}
  CD:
    hinged: {one_of: [D], when: spans == 4 and at_D == hinge}
    shear_release: {one_of: [D], when: spans == 4 and at_D == shear}
  DE: {when: spans == 4}
  CF: {link: true, when: at_C == link}
