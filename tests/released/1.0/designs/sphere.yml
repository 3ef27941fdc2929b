# A metal nanoshell in water, and its spectrum for three thicknesses
version: 1
geometry: sphere
wavelength: 750 nm
convention: physics             # exp(-iwt), as in optics: an index is n + ik
host: {n: 1.33}

parameters:
  shell: 10 nm                  # change it with --set shell=15nm

core: {radius: 50 nm, material: {n: 1.45}}
layers:
  - thickness: $shell
    material:                   # A Drude metal, much like gold. For measured data: {file: Au.yml}
      eps: {drude: {eps_inf: 9.5, zero: 700 THz, gamma: 17 THz}}

output:
  angles: {from: 0, to: 180, step: 45}
  layer_absorption: true

sweep:                          # cloak sweep sphere.yml --show extinction --plot spectra.png
  shell: [7 nm, 10 nm, 15 nm]
  wavelength: {from: 500 nm, to: 1100 nm, step: 2 nm}
