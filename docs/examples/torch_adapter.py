"""A PyTorch module and its gradient, for `conform`. Run: python torch_adapter.py [PRECISION ...]

To test your own module, give `Adapter` a function that builds it, and change its lists of wavelets and modes.
"""

import sys

import torch
from torch.nn import functional

from wavecert.oracle import conform

DTYPES = {"double": torch.float64, "single": torch.float32, "half": torch.float16, "bfloat16": torch.bfloat16}
# The names of the modes are PyWavelets'. What it calls constant, PyTorch calls replicate.
PADDINGS = {"zero": "constant", "constant": "replicate", "reflect": "reflect", "periodic": "circular"}
LOWPASSES = {"haar": [1, 1], "db2": [1 + 3**0.5, 3 + 3**0.5, 3 - 3**0.5, 1 - 3**0.5]}


class Dwt(torch.nn.Module):
    """The module under test: from (batch, 1, samples) to (batch, 2, coefficients), and back."""

    def __init__(self, wavelet, mode):
        super().__init__()
        low = functional.normalize(torch.tensor(LOWPASSES[wavelet], dtype=torch.float64), dim=0)
        high = low.flip(0) * (-1) ** torch.arange(len(low))
        self.register_buffer("weight", torch.stack([low, high])[:, None])
        self.margin, self.padding = len(low) - 2, PADDINGS[mode]

    def forward(self, signal):
        margins = self.margin, self.margin + signal.shape[-1] % 2
        return functional.conv1d(functional.pad(signal, margins, self.padding), self.weight, stride=2)

    def inverse(self, bands):
        return functional.conv_transpose1d(bands, self.weight, stride=2, padding=self.margin)


class Adapter:
    """`build(wavelet, mode)` gives the module. If that has other shapes, change `_bands` and `_inverse`."""

    name = "torch_adapter"
    wavelets = tuple(LOWPASSES)
    modes = tuple(PADDINGS)
    min_length = 4  # PyTorch will not reflect or wrap a margin that is wider than the signal

    def __init__(self, build=Dwt, precision="double"):
        self.build, self.precision, self.dtype = build, precision, DTYPES[precision]

    def dwt(self, signal, wavelet, mode):
        return [_array(band) for band in self._bands(self._tensor(signal), wavelet, mode)]

    def idwt(self, approx, detail, wavelet, mode):
        """Remove this if your module has no inverse."""
        return _array(self._inverse(self._tensor(approx), self._tensor(detail), wavelet, mode))

    def dwt_adjoint(self, approx, detail, wavelet, mode, length):
        """The backward pass, with the two bands as the gradients of the outputs."""
        signal = torch.zeros(length, dtype=self.dtype, requires_grad=True)  # any will do for a linear module
        outer = self._tensor(approx), self._tensor(detail)
        return _array(torch.autograd.grad(self._bands(signal, wavelet, mode), signal, outer)[0])

    def _bands(self, signal, wavelet, mode):
        approx, detail = self.build(wavelet, mode).to(self.dtype)(signal[None, None])[0]
        return approx, detail

    def _inverse(self, approx, detail, wavelet, mode):
        return self.build(wavelet, mode).to(self.dtype).inverse(torch.stack([approx, detail])[None])[0, 0]

    def _tensor(self, values):
        return torch.tensor(values, dtype=self.dtype)


def _array(tensor):
    return tensor.detach().double().cpu().numpy()  # exact, and numpy has no bfloat16


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(DTYPES):
        sys.exit(f"unknown precision {min(unknown)!r}: choose from {', '.join(DTYPES)}")
    reports = [conform(Adapter(Dwt, precision)) for precision in sys.argv[1:] or DTYPES]
    print(*reports, sep="\n")
    sys.exit(0 if all(reports) else 1)
