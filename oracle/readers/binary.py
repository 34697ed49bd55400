"""NumPy's .npy and .npz, MATLAB's .mat and Excel's .xlsx, known by their first bytes."""

import io
import struct
from collections.abc import Callable
from math import prod
from typing import TYPE_CHECKING, Any

from ..model.table import MAX_NUMBERS, Table
from .libraries import decoding, library
from .literals import shown
from .location import MAX_DEPTH, Location
from .mat_elements import unpacked_size
from .objects import tables_in

if TYPE_CHECKING:
    from zipfile import ZipFile

MAX_UNPACKED_BYTES = 64 * 2**20

_NPY = b"\x93NUMPY"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_HDF5 = b"\x89HDF\r\n\x1a\n"


def is_binary(content: bytes) -> bool:
    """Whether these bytes start as one of the binary formats does."""
    return _decoder(content) is not None


def read_binary(content: bytes, place: Location) -> list[Table]:
    """The tables in a file of one of the binary formats."""
    if is_workbook(content, place):
        from .workbooks import read_workbook

        return read_workbook(content, place)
    return tables_in(variables_in(content, place), place)


def is_workbook(content: bytes, place: Location) -> bool:
    return content.startswith(_ZIP) and "xl/workbook.xml" in _archive(content, place).namelist()


def variables_in(content: bytes, place: Location) -> Any:
    """The arrays of a binary file that is no workbook, in plain mappings and lists."""
    decode = _decoder(content)
    assert decode
    return decode(content, place)


def _decoder(content: bytes) -> Callable[[bytes, Location], Any] | None:
    if content.startswith(_NPY):
        return _arrays
    if content.startswith(_ZIP):
        return _npz_arrays
    if _HDF5 in (content[:8], content[512:520]):
        return _hdf5_variables
    if content[124:128] in (b"\x00\x01IM", b"\x01\x00MI") or _is_mat4(content):
        return _mat_variables
    return None


def _require_size(size: int, place: Location) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise place.error(f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")


def _require_count(shape: tuple[int, ...], place: Location) -> None:
    if prod(max(size, 1) for size in shape) > MAX_NUMBERS:
        raise place.error(f"an array of shape {shape} is beyond the limit of {MAX_NUMBERS} numbers")


def _arrays(content: bytes, place: Location) -> Any:
    """The array of a .npy file, or a list of them: `numpy.save` appends to a file that is open."""
    file = io.BytesIO(content)
    arrays = [_next_array(file, place)]
    with place.reading(place.name):
        while (start := file.tell()) < len(content):
            if not content.startswith(_NPY, start):
                raise place.error(f"{len(content) - start} bytes follow the last array: save the file again")
            arrays.append(_next_array(file, place))
    _require_count((sum(each.size for each in arrays),), place)
    if len(arrays) > 1 and (lists := [each for each in arrays if each.size > 1]):
        if single := len(arrays) - len(lists):
            place.pass_over(place.name, None, f"{single} of its arrays are single values")
        arrays = lists
    return _plain(arrays if len(arrays) > 1 else arrays[0], place)


def _next_array(file: io.BytesIO, place: Location) -> Any:
    from numpy.lib import format as npy

    with decoding(".npy", place):
        start = file.tell()
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        )
        shape, _, kind = read_header(file)
        if kind.hasobject:
            raise place.error(
                "it holds pickled objects, which are never loaded: save plain arrays of numbers"
            )
        _require_count(shape, place)
        _require_size(prod(shape) * kind.itemsize, place)
        file.seek(start)
        return npy.read_array(file, allow_pickle=False)


def _archive(content: bytes, place: Location) -> "ZipFile":
    from zipfile import ZipFile

    with decoding("an archive", place):
        archive = ZipFile(io.BytesIO(content))
    # No member is ever unpacked beyond the size that it states.
    _require_size(sum(member.file_size for member in archive.infolist()), place)
    return archive


def _npz_arrays(content: bytes, place: Location) -> Any:
    archive = _archive(content, place)
    members = [name for name in archive.namelist() if name.endswith(".npy")]
    if not members:
        raise place.error(
            "this archive is no .npz and no .xlsx: unpack it, or save the table as one of those"
        )
    arrays = {}
    for member in members:
        with place.reading(name := member.removesuffix(".npy")), decoding(".npz", place):
            arrays[name] = _arrays(archive.read(member), place)
    is_unnamed = len(arrays) > 1 and list(arrays) == [f"arr_{i}" for i in range(len(arrays))]
    return list(arrays.values()) if is_unnamed else arrays


def _is_mat4(content: bytes) -> bool:
    """Version 4 has no mark: it starts with a type, two sizes, a flag and the length of a name."""
    if len(content) < 22:
        return False
    order, first_kind = (">", 1000) if content[2] in (3, 4) else ("<", 0)
    kind, rows, columns, is_complex, length = struct.unpack(order + "5I", content[:20])
    return bool(
        0 <= kind - first_kind < 53 and max(rows, columns) < 2**24 and is_complex < 2 and 1 < length < 65
    )


def _mat_variables(content: bytes, place: Location) -> Any:
    loader = library("scipy.io", ".mat", place)
    with decoding(".mat", place):
        if not _is_mat4(content):
            _require_size(unpacked_size(content, MAX_UNPACKED_BYTES), place)
        for _, shape, _ in loader.whosmat(io.BytesIO(content)):
            _require_count(shape, place)
        variables = loader.loadmat(io.BytesIO(content))
    named = {name: value for name, value in variables.items() if not name.startswith("__")}
    return _plain(named, place)


def _hdf5_variables(content: bytes, place: Location) -> Any:
    """MATLAB's version 7.3, which stores the axes in reverse."""
    h5py = library("h5py", ".mat of version 7.3", place)
    unpacked = 0

    def value_of(node: Any, depth: int) -> Any:
        nonlocal unpacked
        if depth > MAX_DEPTH:
            raise place.error(f"it is nested beyond the limit of {MAX_DEPTH}")
        _require_size(unpacked := unpacked + 1024 + getattr(node, "nbytes", 0), place)
        if isinstance(node, h5py.Group):
            # Links and external storage lead to other files, which are not the user's table.
            names = [name for name in node if isinstance(node.get(name, getlink=True), h5py.HardLink)]
            return {name: value_of(node[name], depth + 1) for name in names if not name.startswith("#")}
        if node.external or node.is_virtual:
            raise place.error(f"{shown(node.name)} is stored in another file: give that one")
        _require_count(node.shape, place)
        if h5py.check_ref_dtype(node.dtype):
            return [value_of(node.file[each], depth + 1) for each in node[()].flat]
        if node.attrs.get("MATLAB_class") in (b"char", "char"):
            return "".join(map(chr, node[()].flat))
        return node[()].T if content.startswith(b"MATLAB") else node[()]

    with decoding("HDF5", place), h5py.File(io.BytesIO(content)) as file:
        variables = value_of(file, 0)
    return _plain(variables, place)


def _plain(value: Any, place: Location) -> Any:
    """Without axes of length 1, and with structures as mappings and cells as lists."""
    if isinstance(value, dict):
        return {name: _plain(each, place.inside()) for name, each in value.items()}
    if isinstance(value, list):
        return [_plain(each, place.inside()) for each in value]
    if hasattr(value, "toarray"):  # sparse
        _require_count(value.shape, place)
        value = value.toarray()
    if not hasattr(value, "dtype"):
        return value
    value = value.squeeze()
    if (
        value.dtype.names == ("real", "imag") and not value.dtype.hasobject
    ):  # as MATLAB stores complex numbers
        value = value["real"] + 1j * value["imag"]
    if value.dtype.names:
        if value.ndim and value.dtype.hasobject:
            return [_plain(each, place.inside()) for each in value.flat]
        return _plain({name: value[name] for name in value.dtype.names}, place)
    if value.dtype.hasobject:
        return _plain(list(value.flat) if value.ndim else value.item(), place.inside())
    if value.dtype.kind in "SU":
        return value.astype(str).tolist()
    return value if value.ndim else value.item()
