# A Jaumann absorber: two resistive films on foam, which lower a metal pipe's echo from 6 to 14 GHz
version: 1
geometry: cylinder
frequency: 10 GHz
unit: dB m                      # of tables and pictures

parameters:
  t1: {value: 7 mm, min: 3 mm, max: 10 mm, absolute_spread: 0.2 mm}
  t2: {value: 7 mm, min: 3 mm, max: 10 mm, absolute_spread: 0.2 mm}
  r1: {value: 377 ohm, min: 50 ohm, max: 3000 ohm, scale: log}
  r2: {value: 377 ohm, min: 50 ohm, max: 3000 ohm, scale: log}

core: {radius: 10 cm, material: pec}
layers:                         # A sheet lies on its layer's outer surface. One alone is a Salisbury screen
  - {thickness: $t1, material: &foam {eps: 1.07, tan_delta: 0.002}, sheet: {impedance: $r1}}
  - {thickness: $t2, material: *foam, sheet: {impedance: $r2}}

sweep:                          # cloak sweep jaumann.yml --show backscatter --plot echo.png
  polarization: [TM, TE]
  frequency: {from: 2 GHz, to: 18 GHz, step: 25 MHz}

optimize:                       # cloak optimize jaumann.yml --save best.yml
  minimize: backscatter
  over: &band
    frequency: {from: 6 GHz, to: 14 GHz, step: 100 MHz}     # finer than the creeping wave's ripple
    polarization: [TM, TE]
  combine: worst

tolerance:                      # cloak tolerance best.yml
  of: backscatter
  over: *band
  combine: worst
  spread: 10 %                  # of the films' resistances
  samples: 5000
  limit: -21.5 dB m

bandwidth:                      # cloak bandwidth best.yml
  of: backscatter
  min_gain: 15 dB               # the band of 15 dB less echo than the bare pipe's
