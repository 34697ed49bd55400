"""PyWavelets' built-in discrete wavelets, and its transforms."""

from typing import TYPE_CHECKING, Any

from ....reference.errors import InputError
from ...model.table import Library
from ...readers import read_object

if TYPE_CHECKING:
    from .protocol import Handler

NAME = "PyWavelets"


def read() -> Library:
    pywt, version = _loaded()
    names = pywt.wavelist(kind="discrete")
    tables = tuple(table for name in names for table in read_object(pywt.Wavelet(name), name, "pywt"))
    return Library(NAME, version, tables)


def handler() -> "Handler":
    from .functions import serving
    from .offers import functions_of, other_transforms

    pywt, version = _loaded()

    def packets(signal: Any, wavelet: Any, mode: str, level: int) -> list[Any]:
        return [node.data for node in pywt.WaveletPacket(signal, wavelet, mode, level).get_level(level)]

    def filters(wavelet: Any, mode: str) -> Any:
        return pywt.Wavelet(wavelet) if isinstance(wavelet, str) else wavelet

    facts = {"wavelets": pywt.wavelist(kind="discrete"), "modes": pywt.Modes.modes}
    others = [name for name in other_transforms(pywt) if name != "WaveletPacket"]
    return serving(
        functions_of(pywt) | {"packets": packets, "filters": filters},
        facts | {"name": NAME, "version": version, "ops": others},
        pywt.Wavelet,
    )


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
