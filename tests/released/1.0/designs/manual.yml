geometry: cylinder
frequency: 8.5 GHz
core: {radius: 2.71 cm, material: pec}
layers:
  - {radius: 2.8 cm, material: {eps: 2.25-0.01j}}
cloak: {radius: 5.89 cm, transform: schurig, layers: 10}
incidence: {polarization: TM, theta: 90}
output: {angles: [0, 90, 180]}
