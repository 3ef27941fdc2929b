"""`spheres` and `cylinders` for PyTorch's autograd, on cloak's exact derivatives.

They have first derivatives, in reverse mode. The solver itself runs on the processor, in double
precision, and the results are on the device of the inputs.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import torch

from ._autodiff import Call
from ._results import Results

__all__ = ["cylinders", "spheres"]


def spheres(radii: Any, **options: Any) -> Results:
    """As `cloak.spheres`, with derivatives by the radii, the materials, the wavelength and the host.

    It gives the four cross sections and `asymmetry`, and with `angles` the `amplitude`. As always
    in PyTorch, the gradient by a complex number is d/dRe + 1j * d/dIm.

    Examples
    --------
    >>> import torch
    >>> radius = torch.tensor(0.1, dtype=torch.float64, requires_grad=True)
    >>> cloak.torch.spheres(radius, n=1.5, wavelength=1.0).scattering.backward()
    >>> print(f"{radius.grad:.5f}")
    0.06805
    """
    return _solved(Call(True, radii, options))


def cylinders(radii: Any, **options: Any) -> Results:
    """As `cloak.cylinders`. `polarization` and `theta` must be constants."""
    return _solved(Call(False, radii, options))


def _tensor(value: Any, device: Any) -> Any:
    """In double precision, which PyTorch would not give a plain number. A list may hold tensors."""
    if isinstance(value, (list, tuple)) and any(isinstance(one, torch.Tensor) for one in value):
        parts = [_tensor(one, device) for one in value]
        kind = torch.complex128 if any(one.is_complex() for one in parts) else torch.float64
        return torch.stack([one.to(kind) for one in parts])
    tensor = value if isinstance(value, torch.Tensor) else torch.from_numpy(np.array(value))
    return tensor.to(device, torch.complex128 if tensor.is_complex() else torch.float64)


def _solved(call: Call) -> Results:
    device = next((one.device for one in call.inputs.values() if isinstance(one, torch.Tensor)), "cpu")
    inputs = {name: _tensor(value, device) for name, value in call.inputs.items()}
    shapes = call.full_shapes({name: tuple(value.shape) for name, value in inputs.items()})
    full = (value.expand(shapes[name]) for name, value in inputs.items())
    return Results(dict(zip(call.outputs, _Solve.apply(call, *full), strict=True)))


class _Solve(torch.autograd.Function):  # type: ignore[misc, unused-ignore]
    @staticmethod
    def forward(context: Any, call: Call, *tensors: Any) -> tuple[Any, ...]:
        inputs = dict(zip(call.inputs, tensors, strict=True))
        by = [name for name, needed in zip(inputs, context.needs_input_grad[1:], strict=True) if needed]
        values = {
            name: one.detach().cpu().resolve_conj().resolve_neg().numpy() for name, one in inputs.items()
        }
        results, jacobians = call.run(values, by)
        device = tensors[0].device
        context.call, context.is_complex = call, {name: one.is_complex() for name, one in inputs.items()}
        context.jacobians = {
            name: [torch.from_numpy(one).to(device) for one in own]
            for name, own in zip(by, jacobians, strict=True)
        }
        context.set_materialize_grads(False)
        return tuple(torch.from_numpy(one).to(device) for one in results)

    @staticmethod
    @torch.autograd.function.once_differentiable  # type: ignore[untyped-decorator, unused-ignore]
    def backward(context: Any, *weights: Any) -> tuple[Any, ...]:
        call: Call = context.call
        gradients: dict[str, Any] = dict.fromkeys(call.inputs)
        for name, jacobians in context.jacobians.items():
            for (output, is_complex), weight, jacobian in zip(
                call.outputs.items(), weights, jacobians, strict=True
            ):
                if weight is None:
                    continue
                angles = len(call.added_axes(output))
                weight = weight.unsqueeze(weight.dim() - angles) if call.has_regions(name) else weight
                term = weight * (jacobian.conj() if is_complex else jacobian)
                term = term.sum(tuple(range(-angles, 0))) if angles else term
                term = term.real if term.is_complex() and not context.is_complex[name] else term
                gradients[name] = term if gradients[name] is None else gradients[name] + term
        return None, *gradients.values()
