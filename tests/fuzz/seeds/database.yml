DATA:
  - type: formula 2
    wavelength_range: 0.5 4
    coefficients: 0 1 0.1
  - type: tabulated k
    data: |
      1 0.1
      2 0.2
