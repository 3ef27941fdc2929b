# Three metal struts in a row, each under a thin cloak: their blockage against their spacing
version: 1
geometry: cylinder
frequency: 3 GHz
unit: mm                        # of tables and pictures; JSON and CSV stay in metres

parameters:
  spacing: {value: 60 mm, min: 27 mm, max: 250 mm}          # between the centres
  capacitance: {value: 0.563 pF, min: 0.3 pF, max: 0.8 pF}  # the best for one strut alone

bodies:
  - name: strut
    positions: [[0, -$spacing], [0, 0], [0, $spacing]]
    core: {radius: 10 mm, material: pec}
    layers:
      - thickness: 3 mm
        material: {eps: 10.2, tan_delta: 0.002}
        sheet: {series_rlc: {capacitance: $capacitance}}

field: {half_width: 200 mm}     # cloak field three-struts.yml --plot field.png

sweep:                          # cloak sweep three-struts.yml --show extinction --plot spacing.png
  spacing: {from: 27 mm, to: 250 mm, step: 1 mm}

optimize:                       # cloak optimize three-struts.yml
  minimize: extinction
