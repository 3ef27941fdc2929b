# A metal rod under an absorber whose eps and mu come from a table
version: 1
geometry: cylinder
frequency: 10 GHz

core:
  radius: 2 cm
  material: {conductivity: 3.5e7 S/m}     # aluminium
layers:
  - thickness: 2 mm
    material: {file: absorber.csv}        # A refractiveindex.info file is named the same way.

output: {layer_absorption: true}

sweep:                          # cloak sweep measured.yml --show backscatter --plot echo.png
  frequency: {from: 2 GHz, to: 18 GHz, step: 100 MHz}
