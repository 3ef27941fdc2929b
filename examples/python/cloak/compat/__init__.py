"""Other packages' main calls, with their signatures, signs and scales, solved by cloak.

Change `import miepython` to `from cloak.compat import miepython`, and likewise for `scattnlay`.
"""

from . import miepython, scattnlay

__all__ = ["miepython", "scattnlay"]
