"""Whether a text speaks of wavelets."""

import re
import string

from ..labels import names_taps

LONGEST_LEAD = 80  # characters from a name to its list
MOST_NAMES = 3  # as in h = np.array(

# A word is sought in lower case, and with 0 for every digit.
_PLAIN = bytes.maketrans(
    (string.ascii_uppercase + string.digits).encode(), (string.ascii_lowercase + "0" * 10).encode()
)
_START = rb"(?<![a-z0+/])"
_THEN_TAPS = rb"\w{0,20}+(?:\[\w{0,20}\])?[^\w\n]{0,8}+(?:[\w.]{1,20}\()?\W{0,20}?0?(?:\.0|/|, ?-?0\b)"
_BEFORE_TAPS = rb"0?(?![0a-z])" + _THEN_TAPS + rb"(?<=\.0)"
# Each after its first letters, which are found fast. `dwt` is also in dwType, `db4` in any hash, and
# Haar has a measure too.
_WORDS = {
    b"wavelet": rb"wavelet",
    b"framelet": rb"framelet",
    b"daub": rb"daub(?:ech|[_ ]?0)",
    b"coif": rb"coif(?:let|man|[_ ]?0)",
    b"mlet": rb"(?:(?<=sy)|(?<=sym))mlet",
    b"bio": rb"bior[_ ]?0|(?<=r)bio[_ ]?0",
    b"haar": _START + rb"haar(?:.(?:filt|transf|coef|taps|basis|lo|hi)|" + _THEN_TAPS + rb")",
    b"dwt": rb"(?<![a-z0+/]{4})dwt[0n]?(?![a-z0+/])",
    b"legall": rb"legall(?!y)",
    b"c_lo": rb"(?:(?<=[^a-z][dr]e)|(?<=^[dr]e))c_lo(?![a-z0])",
    b"lo_": _START + rb"lo_[dr](?![a-z0_])",
    b"db0": _START + rb"db0" + _BEFORE_TAPS,
    b"sym0": _START + rb"sym0" + _BEFORE_TAPS,
}
_PATTERNS = {key: re.compile(pattern) for key, pattern in _WORDS.items()}
_OF_MATLAB = re.compile(r"Lo[DR]\b(?<!\wLo[DR]) *=")
_ASSIGNED = re.compile(
    r"""(?<![\w.])([a-zA-Z_][\w.]*+)["']?\s*+(?:\[[^\]=]*+\]|\([^)=]*+\))*+\s*+(?:[=:/{(,]|<-|$)""",
    re.MULTILINE,
)
_NAME = re.compile(r"(?<![a-z0-9])(?:(?:db|sym)[0-9]{1,2}|haar|cdf_?(?:9_?7|5_?3))(?![0-9a-z])")


def speaks_of_wavelets(text: str) -> bool:
    """Whether it has a word that only wavelets have. A bare db4 counts only before decimals."""
    plain = text.encode("ascii", "replace").translate(_PLAIN)
    for key, pattern in _PATTERNS.items():
        place = plain.find(key)
        while place >= 0:
            if pattern.match(plain, place):
                return True
            place = plain.find(key, place + 1)
    return "Lo" in text and bool(_OF_MATLAB.search(text))


def names_a_wavelet(name: str) -> bool:
    """Whether the name of a file or of a variable does."""
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower()
    return speaks_of_wavelets(name) or bool(_NAME.search(words))


def names_before(text: str, start: int) -> list[str]:
    """The last few names that are given a value before this place."""
    return _ASSIGNED.findall(text, max(start - LONGEST_LEAD, 0), start)[-MOST_NAMES:]


def follows_a_name_for_taps(text: str, start: int) -> bool:
    """Whether the list at this place has a name such as h or lowpass."""
    return any(map(names_taps, names_before(text, start)))
