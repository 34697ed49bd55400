"""PyWavelets' built-in discrete wavelets, and its transforms."""

from typing import Any

from ....reference.errors import InputError
from ...model.table import Library
from ...readers import read_object
from .functions import serving
from .protocol import OPS, Handler

NAME = "PyWavelets"


def read() -> Library:
    pywt, version = _loaded()
    names = pywt.wavelist(kind="discrete")
    tables = tuple(table for name in names for table in read_object(pywt.Wavelet(name), name, "pywt"))
    return Library(NAME, version, tables)


def handler() -> Handler:
    pywt, version = _loaded()
    facts = {"wavelets": pywt.wavelist(kind="discrete"), "modes": pywt.Modes.modes}
    return serving({op: getattr(pywt, op) for op in OPS}, facts | {"name": NAME, "version": version})


def _loaded() -> tuple[Any, str]:
    from importlib import metadata

    try:
        import pywt
    except ImportError:
        raise InputError(
            "PyWavelets is not installed: install the extra wavecert[pywt], or run pip install PyWavelets"
        ) from None
    try:
        return pywt, metadata.version(NAME)  # pywt.__version__ lags behind in 1.9.0
    except metadata.PackageNotFoundError:
        return pywt, pywt.__version__
