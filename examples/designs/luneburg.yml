# A Luneburg lens: a graded sphere that focuses on its own surface
version: 1
geometry: sphere
wavelength: 2 * pi * 1 cm

parameters:
  a: 10 cm

core:
  radius: $a
  material:
    profile: {eps: 2 - (r / $a)^2}        # r is the radius
    # A table of samples, joined by straight lines, is written like this:
    # profile:
    #   - {radius: 0, material: {eps: 2}}
    #   - {radius: $a / 2, material: {eps: 1.75}}
    #   - {radius: $a, material: {eps: 1}}

field: {plane: xz, half_width: 1.6 * $a}  # cloak field luneburg.yml --show E --flow --plot focus.png

tolerance: {samples: 200}                 # A graded body takes some milliseconds to solve.
