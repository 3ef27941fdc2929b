# A gold nanoshell in water: its multipoles, its near field, and a spread of sizes
version: 1
geometry: sphere
wavelength: 794 nm
convention: physics             # exp(-iwt), as in optics: an index is n + ik
host: {n: 1.33}

parameters:
  size: 1                       # scales the whole particle
  spread: 0                     # try --set spread=0.1

core: {radius: $size * 60 nm, material: {n: 1.45}}
layers:
  - thickness: $size * 12 nm
    material:                   # A model of gold beyond 550 nm. For measured data: {file: Au.yml}
      eps: {drude: {eps_inf: 9.5, zero: 2.9 eV, gamma: 70 meV}}

distribution:                   # solve and sweep give means per particle
  size: {kind: normal, std: $spread, min: 0.3}

output: {multipoles: 2}

sweep:                          # cloak sweep nanoshell.yml --show extinction,multipoles --plot spectrum.png
  wavelength: {from: 550 nm, to: 1200 nm, step: 2 nm}

field:                          # cloak field nanoshell.yml --show enhancement --plot field.png
  half_width: 150 nm
