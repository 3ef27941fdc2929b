# A cloak with its exact profile, which makes a rod look twenty times thinner
version: 1
geometry: cylinder
wavelength: 3 cm

parameters:
  c: 1.5 mm

core: {radius: 3 cm, material: pec}
cloak:
  radius: 6 cm
  transform: linear
  virtual_radius: $c            # It scatters exactly as a bare rod of this radius.
  layers: continuous

incidence: {polarization: TE}

field:                          # cloak field continuous.yml --flow --plot field.png
  half_width: 10 cm
  points_per_side: 301

sweep:
  c: {from: 0.1 mm, to: 1 cm, points: 21, scale: log}

tolerance: {samples: 1000}      # A graded body takes about a millisecond to solve.
