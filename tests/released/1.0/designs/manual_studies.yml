geometry: cylinder
frequency: 8.5 GHz
core: {radius: $a, material: pec}
parameters:
  a: 2.71 cm
  b: {value: 5.89 cm, absolute_spread: 0.1 mm}
  m1: {value: 0.02, min: 0.001, max: 1, scale: log}
layers:
  - {radius: $a + ($b - $a) / 3, material: {eps: 3.4, mu: {r: $m1, phi: 1, z: 1}}}
optimize:
  minimize: scattering
  over: {frequency: [8.4 GHz, 8.5 GHz], theta: [80, 90], polarization: [TM, TE]}
  combine: worst
