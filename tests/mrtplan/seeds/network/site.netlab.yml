module: [ospf]
defaults.device: frr
groups:
  servers: {members: [h1], device: linux}
nodes: [a, b, c, d, h1]
links:
- a:
  b:
  c: {ospf.cost: 15}
  h1:
  ospf.cost: 10
- interfaces:
  - {node: a, ospf: {cost: 10}}
  - {node: d, ospf: {cost: 30}}
- group: core
  ospf.cost: 20
  members:
  - c-d
  - {d: , c: , ospf.cost: 25}
- {b: , d: , ospf: false}
