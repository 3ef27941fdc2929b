# A coated cylinder, with the keys that most designs need
version: 1
geometry: cylinder              # or sphere
frequency: 6.4 GHz              # or wavelength, in vacuum. A bare number is SI.
convention: engineering         # exp(+jwt), where loss is 2-0.1j. In physics it is 2+0.1j.

core: {radius: 50 mm, material: pec}      # pec, pmc or any material
layers:                                   # from the inside out, each with a radius or a thickness
  # A negative-index coat, which lowers the echo around 6.4 GHz. From Girish and Singh.
  - {thickness: 5 mm, material: {eps: -4.65, mu: -1}}

incidence: {polarization: TM, theta: 90}  # TM has E along the axis. 90 degrees is normal incidence.

output:                                   # cloak solve cylinder.yml --plot pattern.png
  angles: [0, 90, 180]                    # 0 is forward
  points: [[-7 cm, 0, 0]]                 # where to give E and H

sweep:                                    # cloak sweep cylinder.yml --show backscatter --plot echo.png
  frequency: {from: 4 GHz, to: 9 GHz, points: 501}
