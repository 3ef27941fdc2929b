# The Schurig cloak built from resonators, and its narrow band
version: 1
geometry: cylinder
frequency: 8.5 GHz

parameters:
  loss: 0.001

core: {radius: 2.71 cm, material: pec}
cloak:
  radius: 5.89 cm
  transform: schurig
  layers: 10
  dispersion:                   # cloak layers resonant.yml gives each ring's pole and zero
    model: lorentz              # on mu_r, as split rings give
    frequency: 8.5 GHz          # where each ring has the value that the transform asks for
    ratio: 1.02                 # of the zero's frequency to the pole's
    loss: $loss

bandwidth: {min_gain: 1}        # cloak bandwidth resonant.yml --plot band.png

sweep:                          # cloak sweep resonant.yml --show gain --plot map.png
  frequency: {from: 8.47 GHz, to: 8.53 GHz, points: 121}
  loss: {from: 1e-4, to: 1e-2, points: 41, scale: log}
