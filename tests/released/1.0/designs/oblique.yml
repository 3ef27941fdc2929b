# The non-magnetic cloak of Cai et al., lit at an angle
version: 1
geometry: cylinder
frequency: 8.5 GHz

core: {radius: 2.71 cm, material: pec}
cloak: {radius: 5.89 cm, transform: cai, layers: 10}

incidence:
  polarization: TE              # or a mix, such as {tm: 1, te: 1j} for a circular wave
  theta: 80                     # degrees from the axis. Off 90, some power changes polarisation.

output:
  angles: [0, 45, 90, 135, 180]

sweep:                          # cloak sweep oblique.yml --gain: it stops hiding below 76.44 degrees
  theta: {from: 60, to: 90, step: 0.5}
