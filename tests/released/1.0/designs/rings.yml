# Three rings to optimise, and what manufacturing errors do to them
version: 1
geometry: cylinder
frequency: 8.5 GHz

parameters:
  a: {value: 2.71 cm, spread: 0}          # Without bounds a parameter is fixed, and with no spread exact.
  b: {value: 5.89 cm, spread: 0}
  ez: {value: 3.8, min: 1, max: 10}
  m1: {value: 0.02, min: 0.001, max: 1, scale: log}
  m2: {value: 0.12, min: 0.001, max: 1, scale: log}
  m3: {value: 0.22, min: 0.001, max: 1, scale: log}

core: {radius: $a, material: pec}
layers:
  - {thickness: ($b - $a) / 3, material: {eps: $ez, mu: {r: $m1, phi: 1, z: 1}}}
  - {thickness: ($b - $a) / 3, material: {eps: $ez, mu: {r: $m2, phi: 1, z: 1}}}
  - {thickness: ($b - $a) / 3, material: {eps: $ez, mu: {r: $m3, phi: 1, z: 1}}}

optimize:                       # cloak optimize rings.yml --save best.yml
  minimize: scattering
  method: auto                  # or pso, local_pso, clpso
  # over: {theta: [80, 85, 90]}  # for several angles or frequencies at once
  # tolerance: true              # for the mean under the errors below

tolerance:                      # cloak tolerance best.yml --plot histogram.png
  spread: 2 %
  samples: 100000
  limit: 3 cm                   # for the yield
