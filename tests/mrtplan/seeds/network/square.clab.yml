name: square
topology:
  nodes:
    Brest: &router
      kind: linux
    Oslo: *router
    Kyiv:
      <<: *router
    Forlì:
  links:
    - endpoints: ["Brest:eth1", "Oslo:eth1"]
      vars: {metric: 10}
    - endpoints: ["Oslo:eth2", "Kyiv:eth2"]
      vars: {metric: 20}
    - endpoints: ["Kyiv:eth3", "Forlì:eth3"]
      vars: {metric: 30}
    - endpoints: ["Forlì:eth4", "Brest:eth4"]
      vars: {metric: 40}
    - type: veth
      endpoints:
        - {node: Brest, interface: eth5}
        - {node: Oslo, interface: eth5}
      labels: {metric: 50}
    - endpoints: ["Kyiv:eth9", "host:kyiv"]
