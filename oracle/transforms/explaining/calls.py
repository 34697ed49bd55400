"""The PyWavelets code that gives the numbers of a candidate. It holds no text from the input."""

from collections.abc import Iterator

from ...model.conformance import BandConvention
from ...model.explanation import Call
from ...model.printed_output import APPROX, DETAIL, Place, pyramid
from .candidates import Candidate, gain_at, shift_at


def call_for(candidate: Candidate, reproduces: bool = True) -> Call:
    """Code that leaves each band under the name of its label."""
    setting, wavelet, lines = candidate.setting, f'"{candidate.setting.wavelet}"', []
    arrangement, level = setting.arrangement, setting.arrangement.level
    if setting.reversed:
        lines.append(
            f"wavelet = pywt.Wavelet(filter_bank=[f[::-1] for f in pywt.Wavelet({wavelet}).filter_bank])"
        )
        wavelet = "wavelet"
    lines += (_undecimated if setting.layout.undecimated else _decimated)(candidate, wavelet)
    approx, detail = ((band.sign, band.scale) for band in candidate.convention.bands)
    changes = {
        arrangement.labels[place].name(level): _scaled(
            _placed(candidate, place), *gain_at(place, (approx, detail))
        )
        for place in arrangement.bands
    }
    if changes := {name: value for name, value in changes.items() if name != value}:
        lines.append(f"{', '.join(changes)} = {', '.join(changes.values())}")
    return Call("\n".join(lines), reproduces)


def _decimated(candidate: Candidate, wavelet: str) -> Iterator[str]:
    setting, usual, bands = candidate.setting, candidate.setting.usual, candidate.convention.bands
    level, size = setting.arrangement.level, len(setting.arrangement.signal)
    mode = "periodization" if setting.wraps else setting.mode
    source, size = ("np.r_[signal, signal[::-1]]", 2 * size) if setting.layout.doubled else ("signal", size)
    is_usual = all((band.phase, band.padding) == (usual.phase, usual.padding) for band in bands)
    if is_usual and level > 1 and set(setting.arrangement.bands) <= set(pyramid(level)):
        names = ", ".join(place.name(level) for place in pyramid(level))
        yield f'{names} = pywt.wavedec({source}, {wavelet}, mode="{mode}", level={level})'
        return
    for depth in range(1, level + 1):
        names_here = [Place(depth, band).name(level) for band in (APPROX, DETAIL)]
        ways = [_one_band(band, usual, source, size, mode) for band in bands]
        calls = [f'pywt.dwt({argument}, {wavelet}, mode="{own}")' for argument, own, _ in ways]
        if calls[APPROX] != calls[DETAIL]:
            yield from (
                f"{names_here[i]} = {ways[i][2].format(f'{calls[i]}[{i}]')}" for i in (APPROX, DETAIL)
            )
        else:
            yield f"{', '.join(names_here)} = {calls[APPROX]}"
            picks = {
                name: way[2].format(name)
                for name, way in zip(names_here, ways, strict=True)
                if way[2] != "{}"
            }
            if picks:
                yield f"{', '.join(picks)} = {', '.join(picks.values())}"
        source, size = names_here[APPROX], (size + bands[APPROX].padding) // 2


def _one_band(
    band: BandConvention, usual: BandConvention, source: str, size: int, mode: str
) -> tuple[str, str, str]:
    """What dwt is given, its mode, and a template that takes this band from its result."""
    ahead, is_odd = divmod(band.phase - usual.phase, 2)
    if mode == "periodization":
        if is_odd:
            period = f"np.r_[{source}, {source}[-1]]" if size % 2 else source
            return f"np.roll({period}, {usual.phase - band.phase})", mode, "{}"
        return source, mode, f"np.roll({{}}, {-ahead})" if ahead else "{}"
    count, whole = (size + band.padding) // 2, (size + usual.padding) // 2
    if not is_odd and 0 <= ahead <= whole - count:
        return source, mode, "{}" if count == whole else f"{{}}[{ahead or ''}:{ahead + count}]"
    # Coefficient k of a signal with w samples before it has the phase 1 - w. Its taps must meet no other.
    width = max(usual.padding - band.phase, 2 * count - 1 + band.phase - size, 1 - band.phase, 1)
    width += (width + band.phase - 1) % 2
    first = (width + band.phase - 1) // 2
    return f'pywt.pad({source}, {width}, "{mode}")', "zero", f"{{}}[{first}:{first + count}]"


def _undecimated(candidate: Candidate, wavelet: str) -> Iterator[str]:
    level, copies = candidate.setting.arrangement.level, _copies(candidate)
    pairs = [f"({Place(x, APPROX).name(level)}, {Place(x, DETAIL).name(level)})" for x in range(level, 0, -1)]
    source = "signal" if copies == 1 else f"np.tile(signal, {copies})"
    yield f"[{', '.join(pairs)}] = pywt.swt({source}, {wavelet}, level={level})"


def _copies(candidate: Candidate) -> int:
    """swt wants a length that 2^level divides, so it gets so many periods."""
    arrangement = candidate.setting.arrangement
    size = len(arrangement.signal)
    return max((1 << arrangement.level) // (size & -size), 1)


def _placed(candidate: Candidate, place: Place) -> str:
    setting = candidate.setting
    name, size = place.name(setting.arrangement.level), len(setting.arrangement.signal)
    if not setting.layout.undecimated:
        return name
    approx, detail = (setting.usual.phase - band.phase for band in candidate.convention.bands)
    shift = shift_at(place, (approx, detail))
    name += f"[:{size}]" * (_copies(candidate) > 1)
    return f"np.roll({name}, {shift})" if shift % size else name


def _scaled(value: str, sign: int, power: int) -> str:
    twos, is_odd = divmod(abs(power), 2)
    operator = " * " if power > 0 else " / "
    return "-" * (sign < 0) + value + f"{operator}{2**twos}" * bool(twos) + f"{operator}np.sqrt(2)" * is_odd
