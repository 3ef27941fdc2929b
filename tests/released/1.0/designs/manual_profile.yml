geometry: sphere
frequency: 3 GHz
core:
  radius: 10 cm
  material: {profile: {eps: 2 - (r / 10 cm)^2}}
layers:
  - radius: 12 cm
    material:
      profile:
        - {radius: 10 cm, material: {eps: 1}}
        - {radius: 12 cm, material: {eps: {r: 2, t: 3-0.1j}}}
