"""Many spheres or cylinders at once, from arrays."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from . import _batch, _inputs
from ._batch import Scattering
from ._inputs import Polarization
from ._native import one_sphere, speed_of_light
from ._tensor import Tensor

_REAL, _NUMBER = (float, int), (complex, float, int)
_KEYS = ("scattering", "extinction", "absorption", "backscatter", "asymmetry", "_radius", "_wavelength")


def spheres(
    radii: ArrayLike,
    *,
    n: ArrayLike | None = None,
    eps: ArrayLike | Tensor | None = None,
    mu: ArrayLike | Tensor | None = None,
    wavelength: ArrayLike | None = None,
    frequency: ArrayLike | None = None,
    host: Any = 1.0,
    convention: str = "engineering",
    threads: int = 0,
    **options: Any,
) -> Scattering:
    """Solves layered spheres, exactly, at every point of some arrays.

    The last axis of `radii` and of the materials runs over the regions, from the core outward, and
    a plain number is one region. All other axes broadcast against each other, and against
    `wavelength` or `frequency` and `host`. Arrays of float64 or complex128 are read in place.
    xarray's arrays broadcast by name, with the regions along "region", and give labelled results.

    With the Mie coefficients a and b, and the host's wavenumber k, the scattering is
    2 pi / k**2 * sum((2n + 1) * (|a|**2 + |b|**2)), as in Bohren and Huffman, "Absorption and
    Scattering of Light by Small Particles".

    Parameters
    ----------
    radii : array_like, shape (..., regions)
        The outer radius of each region, in metres.
    n : array_like, shape (..., regions)
        Refractive indices relative to vacuum. By default loss is a negative imaginary part.
    eps, mu : array_like or Tensor, shape (..., regions)
        In place of `n`. Each is 1 by default. `Tensor.uniaxial(r, t)` holds arrays of components.
    wavelength, frequency : array_like, shape (...)
        Give one, in metres in vacuum or in hertz.
    host : array_like or medium
        The permittivity around the body, which is the square of its index.
    convention : "engineering" or "physics"
        Time goes as exp(+jwt), with the index n - jk, or as exp(-iwt), with n + ik.
    threads : int
        At most so many. 0 uses every core. Results do not depend on it.
    materials : sequence of media, optional
        In place of `n`: one medium for each region, such as `read_material` gives, or first "pec".
    conductor : "pec" or "pmc", optional
        Makes the core a perfect conductor. The materials may then leave the core out.
    impedance, admittance : array_like or SheetAxes, shape (..., regions), optional
        The sheet at each of the radii, in ohms or in siemens. An impedance of inf is no sheet.
    angles : array_like, optional
        Scattering angles in degrees, for `bistatic`, `amplitude` and `mueller`.
    points : array_like, shape (..., 3), optional
        Places in metres, for `fields`. With `part="scattered"` the incident wave is left out.
    coefficients, multipoles, legendre : int, optional
        The last order of each of these results.
    layer_absorption : bool
        Adds what each region absorbs.
    of : Quantity, or a dict of them, optional
        Any other results, which stand under `of`.
    derivatives : str or sequence of str
        Any of "radii", "n", "eps", "mu", a component such as "eps_r" or "mu_t", "impedance",
        "admittance" or an axis such as "impedance_z", "wavelength",
        "frequency" and "host". Each holds the others fixed. A real result's derivative by a
        material is complex: d/dRe + 1j * d/dIm.
    on_failure : "raise" or "nan"
        With "nan", a point that cannot be solved is NaN, and is listed in `failures`.
    allow_gain, ignore_host_loss, accuracy, conditioning, progress
        As in `Scatterer` and its `solve`.

    Returns
    -------
    Scattering
        `scattering`, `extinction`, `absorption` and `backscatter` in square metres, `asymmetry`,
        and what was asked for. Each has the broadcast shape, and then any axes of its own.

    Examples
    --------
    The sphere of Bohren and Huffman's appendix A:

    >>> r = cloak.spheres(0.525e-6, n=1.55, wavelength=0.6328e-6)
    >>> print(f"{r.efficiencies.scattering:.5f} {r.efficiencies.backscatter:.5f}")
    3.10543 2.92534

    The spectra of a coated bead with two thicknesses of coat, and their slopes:

    >>> radii = np.array([[100e-9, 120e-9], [100e-9, 150e-9]])
    >>> w = np.linspace(400e-9, 800e-9, 5)
    >>> r = cloak.spheres(radii[:, None], n=[2.4 - 0.01j, 1.45], wavelength=w, derivatives="radii")
    >>> r.extinction.shape, r.derivatives.radii.extinction.shape
    ((2, 5), (2, 5, 2))
    """
    if wavelength is None and isinstance(frequency, _REAL) and frequency > 0 and not options:
        wavelength, frequency = speed_of_light / frequency, None
    if (
        isinstance(radii, _REAL)
        and isinstance(n, _NUMBER)
        and n.real >= 0
        and isinstance(wavelength, _REAL)
        and isinstance(host, _REAL)
        and not options
        and eps is mu is frequency is None
        and convention in ("engineering", "physics")
        and threads in (0, 1)
    ):
        # One plain sphere takes less time than making its arrays would.
        found = object.__new__(Scattering)
        found.__dict__ = one_sphere(radii, n, wavelength, host, convention == "physics", _KEYS)
        return found
    given = _batch.named_inputs(radii, n, eps, mu, wavelength, frequency, host)
    return _batch.solve(True, given, convention, threads, **options)


def cylinders(
    radii: ArrayLike,
    *,
    n: ArrayLike | None = None,
    eps: ArrayLike | Tensor | None = None,
    mu: ArrayLike | Tensor | None = None,
    wavelength: ArrayLike | None = None,
    frequency: ArrayLike | None = None,
    host: Any = 1.0,
    polarization: Polarization = "TM",
    theta: ArrayLike = 90.0,
    convention: str = "engineering",
    threads: int = 0,
    **options: Any,
) -> Scattering:
    """Solves infinite layered cylinders, exactly, at every point of some arrays.

    It takes all that `spheres` does, and a `Tensor` may have three different components. Cross
    sections are per unit length, and so are widths in metres. With the coefficients c and d of the
    two polarisations, the scattering is 4 / k * sum(|c|**2 + |d|**2) over all orders.

    Parameters
    ----------
    polarization : "TM", "TE" or (tm, te)
        TM has E in the plane of the axis. The parts of a Jones vector may be arrays.
    theta : array_like
        The wave's angle from the axis, in degrees. It broadcasts as the wavelength does.

    Examples
    --------
    A metal rod, at three angles:

    >>> r = cloak.cylinders(0.0271, conductor="pec", frequency=8.5e9, theta=[30, 60, 90])
    >>> print(r.scattering.shape, f"{r.scattering[2]:.4f} m")
    (3,) 0.1271 m
    """
    given = _batch.named_inputs(radii, n, eps, mu, wavelength, frequency, host)
    given["tm"], given["te"] = _inputs.jones(polarization)
    given["theta"] = theta
    return _batch.solve(False, given, convention, threads, **options)
