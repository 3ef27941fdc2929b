# A spherical cloak of isotropic layers alone, after Zamel et al.
version: 1
geometry: sphere
wavelength: 1 m

parameters:
  x: 0.1

core: {radius: 1 lambda, material: pec}
cloak:
  radius: 2 lambda
  transform: concave_up
  exponent: $x
  layers: 40
  spacing: virtual              # equally thick in the virtual radius
  pairs: II                     # each layer becomes two: high eps with low mu, and then the reverse

output:
  angles: [0, 180]

sweep:                          # cloak sweep pairs.yml --plot exponent.png
  x: {from: 0.1, to: 3, points: 30, scale: log}

tolerance: {samples: 20000}     # cloak tolerance pairs.yml
