title: Plane frame with hinges and links
method: indeterminacy
units: kN-m
variables:
  L1: {from: 4, to: 7, step: 0.5}
  L2: {from: 4, to: 7, step: 0.5}
  h1: {from: 3, to: 4.5, step: 0.5}
  h2: {from: 3, to: 4, step: 0.5}
  bays: [1, 2, 2]
  storeys: [1, 2]
  at_C: [rigid, rigid, beam, pinned]
  roof: [rigid, hinge, shear, link]
  braced: [0, 0, 1]
require:
  - bays + storeys > 2 or at_C != rigid
joints:
  A: {at: [0, 0], support: {one_of: [fixed, pin]}}
  B: {at: [0, h1]}
  C: {at: [L1, h1]}
  D: {at: [L1, 0], support: {one_of: [fixed, pin, roller]}}
  E: {at: [L1 + L2, h1], when: bays == 2}
  F: {at: [L1 + L2, 0], support: {one_of: [fixed, pin, roller]}, when: bays == 2}
  G: {at: [0, h1 + h2], when: storeys == 2}
  H: {at: [L1, h1 + h2], when: storeys == 2}
  J: {at: [L1 / 2, h1 + h2], when: "storeys == 2 and roof in [hinge, shear]"}
members:
  AB: {}
  BC: {hinged: {one_of: [C], when: at_C != rigid}}
  CD: {hinged: {one_of: [C], when: at_C == pinned}}
  CE: {hinged: {one_of: [C], when: at_C == pinned}, when: bays == 2}
  EF: {when: bays == 2}
  BG: {when: storeys == 2}
  CH: {hinged: {one_of: [C], when: at_C == pinned}, when: storeys == 2}
  GH: {link: {one_of: [true], when: roof == link}, when: "storeys == 2 and roof in [rigid, link]"}
  GJ:
    when: storeys == 2 and roof in [hinge, shear]
    hinged: {one_of: [J], when: roof == hinge}
    shear_release: {one_of: [J], when: roof == shear}
  JH: {when: "storeys == 2 and roof in [hinge, shear]"}
  BD: {link: true, when: braced == 1}
