# A metal sphere under an absorbing coat: its RCS, the best coat for a band, and that coat's yield
version: 1
geometry: sphere
frequency: 10 GHz
unit: dBsm                      # of tables and pictures; JSON and CSV stay in square metres

parameters:
  t: {value: 3 mm, min: 0.5 mm, max: 4 mm, absolute_spread: 0.05 mm}
  eps: {value: 7, min: 5, max: 25}
  mu_static: {value: 3, min: 1.5, max: 5}

core: {radius: 5 cm, material: pec}
layers:
  - thickness: $t
    material:                   # A model of a rubber that is loaded with iron, not a measurement
      eps: $eps * (1 - 0.03j)
      mu: {debye: {eps_static: $mu_static, tau: 32 ps}}

sweep:                          # cloak sweep rcs.yml --show backscatter --plot rcs.png
  frequency: {from: 1 GHz, to: 18 GHz, step: 25 MHz}

optimize:                       # cloak optimize rcs.yml --save best.yml
  minimize: backscatter
  over: &band
    frequency: {from: 8 GHz, to: 12 GHz, points: 9}
  combine: worst

tolerance:                      # cloak tolerance best.yml --plot yield.png
  of: backscatter
  over: *band
  combine: worst
  spread: 3 %                   # of the parameters that have none of their own
  samples: 20000
  limit: -36 dBsm

bandwidth:                      # cloak bandwidth best.yml --plot band.png
  of: backscatter
  min_gain: 10 dB               # the band of 10 dB less echo than the bare sphere's
