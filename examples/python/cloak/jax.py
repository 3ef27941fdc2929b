"""`spheres` and `cylinders` for JAX, on cloak's exact derivatives.

They work under `jit`, `vmap`, `grad`, `jvp`, `jacfwd` and `jacrev`, to the first order. The solver
itself runs on the processor, in double precision. Enable `jax_enable_x64` to keep those digits.
"""

from __future__ import annotations

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero

from ._autodiff import Call
from ._derivatives import along
from ._results import Results

__all__ = ["cylinders", "spheres"]

jax.tree_util.register_pytree_node(
    Results,
    lambda results: ([results[name] for name in results], tuple(results)),
    lambda names, values: Results(dict(zip(names, values, strict=True))),
)


def spheres(radii: Any, **options: Any) -> Results:
    """As `cloak.spheres`, with derivatives by the radii, the materials, the wavelength and the host.

    It gives the four cross sections and `asymmetry`, and with `angles` the `amplitude`. As always
    in JAX, `grad` by a complex number gives d/dRe - 1j * d/dIm.

    Examples
    --------
    >>> import jax
    >>> def loss(radius):
    ...     return cloak.jax.spheres(radius, n=1.5, wavelength=1.0).scattering
    >>> print(f"{jax.jit(jax.grad(loss))(0.1):.5f}")
    0.06805
    """
    return _solved(Call(True, radii, options))


def cylinders(radii: Any, **options: Any) -> Results:
    """As `cloak.cylinders`. `polarization` and `theta` must be constants."""
    return _solved(Call(False, radii, options))


def _inexact(value: Any) -> Any:
    """JAX would wrap a large whole number, such as a frequency, to 32 bits."""
    return value * 1.0


def _solved(call: Call) -> Results:
    inputs = {name: jnp.asarray(jax.tree.map(_inexact, value)) for name, value in call.inputs.items()}
    shapes = call.full_shapes({name: value.shape for name, value in inputs.items()})
    names, points = list(inputs), shapes["host"]
    real, complex_ = jnp.result_type(float), jnp.result_type(complex)

    def run(values: tuple[Any, ...], by: list[str]) -> Any:
        def kind(name: str | None, output: str) -> Any:
            is_material = name is not None and call.has_regions(name) and name != "radii"
            shape = (points if name is None else shapes[name]) + call.added_axes(output)
            return jax.ShapeDtypeStruct(shape, complex_ if is_material or call.outputs[output] else real)

        results = [kind(None, output) for output in call.outputs]
        kinds = results, [[kind(name, output) for output in call.outputs] for name in by]

        def solve(*arrays: Any) -> Any:
            found = call.run(dict(zip(names, arrays, strict=True)), by)
            return jax.tree.map(lambda array, like: np.asarray(array, like.dtype), found, kinds)

        # Outside a trace, a refusal then reaches the caller as a cloak.Error.
        if not any(isinstance(value, jax.core.Tracer) for value in values):
            return jax.tree.map(jnp.asarray, solve(*values))
        return jax.pure_callback(solve, kinds, *values, vmap_method="broadcast_all")

    def pushed(values: tuple[Any, ...], tangents: tuple[Any, ...]) -> Any:
        moving = {name: t for name, t in zip(names, tangents, strict=True) if not isinstance(t, SymbolicZero)}
        results, jacobians = run(values, list(moving))
        changes = [jnp.zeros_like(result) for result in results]
        for (name, tangent), own in zip(moving.items(), jacobians, strict=True):
            for k, (output, is_complex) in enumerate(call.outputs.items()):
                step = tangent.reshape(tangent.shape + (1,) * len(call.added_axes(output)))
                change = along(own[k], step, is_complex)
                changes[k] += change.sum(axis=len(points)) if call.has_regions(name) else change
        return results, changes

    solved: Any = jax.custom_jvp(lambda *values: run(values, [])[0])
    solved.defjvp(pushed, symbolic_zeros=True)
    full = (jnp.broadcast_to(one, shapes[name]) for name, one in inputs.items())
    return Results(dict(zip(call.outputs, solved(*full), strict=True)))
