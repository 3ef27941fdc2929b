# Lossy resonant rings, optimised for the widest band
version: 1
geometry: cylinder
frequency: 8.5 GHz

parameters:
  ez: {value: 3.8, min: 1, max: 10}
  m1: {value: 0.02, min: 0.001, max: 0.9, scale: log}
  m2: {value: 0.12, min: 0.001, max: 0.9, scale: log}
  m3: {value: 0.22, min: 0.001, max: 0.9, scale: log}

core: {radius: 2.71 cm, material: pec}
layers:
  - thickness: 1.06 cm
    material:
      eps: $ez
      mu:                       # A resonator has its value at the design's frequency.
        r: {resonator: &ring {value: $m1, model: lorentz, ratio: 1.02, loss: 0.001}}
        phi: 1
        z: 1
  - thickness: 1.06 cm          # "<<: *ring" repeats the other keys of the first ring.
    material: {eps: $ez, mu: {r: {resonator: {value: $m2, <<: *ring}}, phi: 1, z: 1}}
  - thickness: 1.06 cm
    material: {eps: $ez, mu: {r: {resonator: {value: $m3, <<: *ring}}, phi: 1, z: 1}}

optimize:                       # cloak optimize broadband.yml --save best.yml
  maximize: bandwidth           # cloak bandwidth best.yml --plot band.png
  max_scattering: 8 cm          # at 8.5 GHz
  max_evaluations: 8000         # Without it the search goes on for longer, to make sure.
