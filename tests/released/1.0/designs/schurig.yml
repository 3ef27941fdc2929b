# The ten-ring microwave cloak of Schurig et al.
version: 1
geometry: cylinder
frequency: 8.5 GHz

core: {radius: 2.71 cm, material: pec}
cloak:                          # cloak layers schurig.yml lists the rings
  radius: 5.89 cm
  transform: schurig            # or linear, concave_up, concave_down, cai
  layers: 10

incidence: {polarization: TM}   # cloak field schurig.yml --flow --plot field.png

sweep:                          # cloak sweep schurig.yml --gain --plot spectrum.png
  frequency: {from: 6 GHz, to: 11 GHz, points: 501}
