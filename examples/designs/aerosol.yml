# A lognormal aerosol of mineral dust: its extinction, albedo, phase function and moments
version: 1
geometry: sphere
wavelength: 550 nm

parameters:
  a: 250 nm

core: {radius: $a, material: {n: 1.53, k: 0.008}}

distribution:                   # By number. The median is the value of a.
  a: {kind: lognormal, gsd: 1.8, min: 10 nm, max: 5 um}

output:                         # cloak solve aerosol.yml --show phase_function --plot phase.png
  angles: {from: 0, to: 180, step: 30}
  legendre: 8
  quantities: [phase_function]

sweep:                          # cloak sweep aerosol.yml --show extinction,albedo,asymmetry --plot spectrum.png
  wavelength: {from: 300 nm, to: 2500 nm, step: 25 nm}
