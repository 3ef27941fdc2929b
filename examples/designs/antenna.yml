# An antenna beside a metal mast, and the thin cloak that gives it back its round pattern
version: 1
geometry: cylinder
frequency: 868 MHz

parameters:
  distance: 40 cm               # from the mast's axis to the antenna
  coat: {value: 5 mm, min: 2 mm, max: 15 mm}
  capacitance: {value: 1 pF, min: 0.1 pF, max: 30 pF, scale: log}

core: {radius: 15 mm, material: pec}
layers:
  - thickness: $coat
    material: {eps: 3.66, tan_delta: 0.0037}
    sheet: {series_rlc: {capacitance: $capacitance}}    # as printed patches make

source: {kind: line, position: [-$distance, 0]}

output:                         # cloak solve best.yml --polar --range -8:4 --plot pattern.png
  quantities: [impedance_change]

optimize:                       # cloak optimize antenna.yml --save best.yml
  minimize: scattered
  over:
    frequency: {from: 863 MHz, to: 870 MHz, points: 3}
  combine: worst

sweep:                          # cloak sweep best.yml --show scattered --plot band.png
  frequency: {from: 700 MHz, to: 1000 MHz, step: 1 MHz}

field:                          # cloak field best.yml --show E --plot field.png
  half_width: 1 m
