# A dye molecule near a gold nanoshell: its decay rate, its quantum yield, and its near field
version: 1
geometry: sphere
wavelength: 794 nm
convention: physics             # exp(-iwt), as in optics: an index is n + ik
host: {n: 1.33}

parameters:
  gap: {value: 10 nm, min: 0.5 nm, max: 100 nm}     # from the gold to the emitter

core: {radius: 60 nm, material: {n: 1.45}}
layers:
  - radius: 72 nm
    material:                   # A model of gold beyond 550 nm. For measured data: {file: Au.yml}
      eps: {drude: {eps_inf: 9.5, zero: 2.9 eV, gamma: 70 meV}}

source:
  kind: dipole
  position: [0, 0, 72 nm + $gap]
  direction: z                  # radial; x is tangential

output:
  own_yield: 2 %                # of the emitter in water alone

sweep:                          # cloak sweep emitter.yml --show emitted,radiated --plot rates.png
  wavelength: {from: 550 nm, to: 1200 nm, step: 2 nm}

optimize:                       # cloak optimize emitter.yml
  maximize: quantum_yield

field:                          # cloak field emitter.yml --show E --scale log --plot field.png
  half_width: 150 nm
