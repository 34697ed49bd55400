"""PyWavelets' built-in discrete wavelets."""

from ...reference.errors import InputError
from ..readers import read_object
from ..table import Library


def read() -> Library:
    from importlib import metadata

    try:
        import pywt
    except ImportError:
        raise InputError(
            "PyWavelets is not installed: install the extra wavecert[pywt], or run pip install PyWavelets"
        ) from None
    try:
        version = metadata.version("PyWavelets")  # pywt.__version__ lags behind in 1.9.0
    except metadata.PackageNotFoundError:
        version = pywt.__version__
    names = pywt.wavelist(kind="discrete")
    tables = tuple(table for name in names for table in read_object(pywt.Wavelet(name), name, "pywt"))
    return Library("PyWavelets", version, tables)
