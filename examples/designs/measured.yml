# A metal rod under an absorber whose eps and mu come from a table
version: 1
geometry: cylinder
frequency: 10 GHz

core:
  radius: 2 cm
  material: {conductivity: 3.5e7 S/m}     # aluminium
layers:
  - thickness: 2 mm
    # For data of your own, write material: {file: absorber.csv}, relative to this file.
    # A file from refractiveindex.info, an ellipsometer or a network analyser is named the same way.
    material:
      table: |
        # A model absorber, not a measurement: eps = 12 - 0.4j, mu = 1 + 2.5 / (1 + j f / 5 GHz)
        frequency (GHz), eps', eps'', mu', mu''
        2, 12, 0.4, 3.1552, 0.8621
        3, 12, 0.4, 2.8382, 1.1029
        4, 12, 0.4, 2.5244, 1.2195
        5, 12, 0.4, 2.2500, 1.2500
        6, 12, 0.4, 2.0246, 1.2295
        7, 12, 0.4, 1.8446, 1.1824
        8, 12, 0.4, 1.7022, 1.1236
        9, 12, 0.4, 1.5896, 1.0613
        10, 12, 0.4, 1.5000, 1.0000
        11, 12, 0.4, 1.4281, 0.9418
        12, 12, 0.4, 1.3698, 0.8876
        13, 12, 0.4, 1.3222, 0.8376
        14, 12, 0.4, 1.2828, 0.7919
        15, 12, 0.4, 1.2500, 0.7500
        16, 12, 0.4, 1.2224, 0.7117
        17, 12, 0.4, 1.1990, 0.6768
        18, 12, 0.4, 1.1791, 0.6447

output: {layer_absorption: true}

sweep:                          # cloak sweep measured.yml --show backscatter --plot echo.png
  frequency: {from: 2 GHz, to: 18 GHz, step: 100 MHz}
