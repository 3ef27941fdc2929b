# A metal strut under stock laminates and printed grids: a cloak for a band, and its yield
version: 1
geometry: cylinder
frequency: 3 GHz
unit: mm                        # of tables and pictures; JSON and CSV stay in metres

parameters:
  spacer:
    value: foam
    choices: &stock             # Typical values; take yours from the data sheets
      foam: {eps: 1.07, tan_delta: 0.002}
      ptfe: {eps: 2.2, tan_delta: 0.001}
      resin: {eps: 3.66, tan_delta: 0.004}
      ceramic6: {eps: 6.15, tan_delta: 0.002}
      ceramic10: {eps: 10.2, tan_delta: 0.002}
  jacket: {value: resin, choices: *stock}
  # Plies of 0.254 mm
  t1: {value: 1.27 mm, min: 0.254 mm, max: 2.54 mm, step: 0.254 mm, absolute_spread: 0.025 mm}
  t2: {value: 2.54 mm, min: 2.032 mm, max: 5.08 mm, step: 0.254 mm, absolute_spread: 0.025 mm}
  # A whole number of cells must fit around the strut
  n1: {value: 16, min: 12, max: 24, step: 1, spread: 0}
  n2: {value: 20, min: 18, max: 24, step: 1, spread: 0}
  # What is etched: the mesh's lines, and the gaps between the patches
  line: {value: 0.3 mm, min: 0.15 mm, max: 0.5 mm, step: 0.01 mm, absolute_spread: 0.025 mm}
  gap: {value: 0.3 mm, min: 0.15 mm, max: 0.5 mm, step: 0.01 mm, absolute_spread: 0.025 mm}

core: {radius: 8 mm, material: pec}
layers:
  - thickness: $t1
    material: $spacer
    sheet: {mesh_grid: {period: 2*pi*(8 mm + $t1)/$n1, width: $line}}
  - thickness: $t2
    material: $jacket
    sheet: {patch_grid: {period: 2*pi*(8 mm + $t1 + $t2)/$n2, gap: $gap}}

optimize:                       # cloak optimize strut.yml --save best.yml
  maximize: gain
  over: &band
    frequency: {from: 2.9 GHz, to: 3.1 GHz, points: 3}
    polarization: [TM, TE]
  combine: worst
  constraints:
    - {of: $t1 + $t2, max: 4 mm}

sweep:                          # cloak sweep best.yml --gain --show gain --plot band.png
  polarization: [TM, TE]
  frequency: {from: 2 GHz, to: 4 GHz, step: 5 MHz}

tolerance:                      # cloak tolerance best.yml --plot yield.png
  of: gain
  over: *band
  combine: worst
  samples: 20000
  limit: 2 dB
