"""ndwt for `wavecert conform --command "python ndwt_adapter.py"`. It needs: pip install ndwt"""

import json
import sys
from importlib.metadata import version

import ndwt
import numpy

WAVELETS = {
    "haar": "Daubechies1",
    **{f"db{n}": f"Daubechies{n}" for n in range(2, 11)},
    **{f"sym{n}": f"Symlet{n}" for n in (4, 5, 6)},
    **{f"coif{n}": f"Coiflet{n}" for n in (2, 3)},
    **{
        f"bior{a}.{b}": f"Bior{a}_{b}"
        for a, bs in ((1, "35"), (2, "2468"), (3, "13579"), (4, "26"))
        for b in bs
    },
    # Under these three names, ndwt has the spline pairs, and PyWavelets other filters.
    **{f"bior{a}.{b}:kind=spline": f"Bior{a}_{b}" for a, b in ("44", "55", "68")},
    "rbio2.2": "CDF5_3",
    "bior4.4": "CDF9_7",
}
MODES = ["zero", "constant", "symmetric", "periodic", "smooth", "reflect", "antisymmetric", "antireflect"]


def answer(request):
    if request["op"] == "describe":
        modes = [*MODES, "periodization"]
        return {"name": "ndwt", "version": version("ndwt"), "wavelets": list(WAVELETS), "modes": modes}
    wavelet, mode = getattr(ndwt.Wavelet, WAVELETS[request["wavelet"]]), request["mode"]
    ends = {"bc": getattr(ndwt.BoundaryCondition, mode.capitalize())} if mode in MODES else None
    if request["op"] == "dwt":
        signal = numpy.array(request["signal"])
        if not ends and len(signal) % 2:
            return {"unsupported": "dwt_per does not pad a signal of odd length, as periodization does"}
        bands = ndwt.dwt(wavelet, signal, level=1, **ends) if ends else ndwt.dwt_per(wavelet, signal, level=1)
        approx, detail = numpy.split(bands, 2)
        return {"approx": approx.tolist(), "detail": detail.tolist()}
    bands = numpy.array(request["approx"] + request["detail"])
    if not ends:
        return {"signal": ndwt.idwt_per(wavelet, bands, level=1).tolist()}
    # ndwt must be told the signal's length. Two lengths give these bands: take the longer.
    size = next(
        n for n in range(len(bands), 0, -1) if ndwt.get_dwt_shape(wavelet, [n], level=1)[0] <= len(bands)
    )
    return {"signal": ndwt.idwt(wavelet, bands, (size,), level=1, **ends).tolist()}


for line in sys.stdin:
    try:
        reply = answer(json.loads(line))
    except BaseException as error:  # a panic in Rust is no Exception
        reply = {"error": f"{type(error).__name__}: {error}"}
    print(json.dumps(reply), flush=True)
