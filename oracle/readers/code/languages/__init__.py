"""One file for each language, and the table that chooses among them. Each is imported when it is needed."""

import re
from importlib import import_module
from typing import NamedTuple

from .language import Language

LONGEST_GUESS = 100_000  # characters
LONGEST_LINE = 300  # of what a cue looks at. That keeps the time of a search linear


class _Entry(NamedTuple):
    name: str  # its module, and its table there
    suffixes: str
    cues: tuple[str, ...]  # each gives it away in a text that has no suffix


def _entry(name: str, suffixes: str, *cues: str) -> _Entry:
    return _Entry(name, suffixes, cues)


# The first that has a cue in the text is taken.
_LANGUAGES = (
    _entry(
        "fortran.FIXED", ".f .for .ftn .f77",
        r"(?is)\A(?!.*& *(?:![^\n]*)?\n)"
        r".*?^ {6,}+(?:data +[(\w][^/\n]*/|parameter *\(|subroutine \w|double precision \w|real[ *(]\S)",
    ),
    _entry(
        "fortran.FREE", ".f90 .f95 .f03 .f08 .f18",
        r"(?i)^ *(?:(?:real|double precision|integer)\b[^\n{;]*::|subroutine \w+ *\(|implicit none)",
        r"= *\(/[^*/]",
    ),
    _entry(
        "vhdl.VHDL", ".vhd .vhdl",
        r"(?i)^ *(?:(?:constant|signal) \w+ *:[^=]{1,200}:=|(?:entity|package|case) \w+ is\b)",
    ),
    _entry("verilog.VERILOG", ".v .sv .vh .svh", r"^ *(?:endmodule\b|assign \w.*=|localparam\b|always *@)"),
    _entry("idl.IDL", ".pro", r"[,\[] *\$ *(?:;.*)?$"),
    _entry("rust.RUST", ".rs", r"\bfn +\w+[(<]|\[f(?:32|64)[;\]]|\bvec!\[|\bf(?:32|64)::"),
    _entry("kotlin.KOTLIN", ".kt .kts", r"\bfun \w+\(|[a-z]ArrayOf\(|^ *val \w+ *[:=]"),
    _entry("go.GO", ".go", r"^package \w+$|^func [\w(]|\]float(?:32|64)\{"),
    _entry("cuda.CUDA", ".cu .cuh", r"\b__(?:constant|global|device)__\b"),
    _entry(
        "cpp.CPP", ".cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .h .ino .inl .mm",
        r"\b(?:std|Eigen)::|\bconstexpr\b|\.push_back\(",
    ),
    _entry("csharp.CSHARP", ".cs", r"^using System|\bnew ?\[\]|\breadonly \w+\[\] \w"),
    _entry(
        "java.JAVA", ".java",
        r"^import java|\bfinal (?:double|float|int|short|long|[A-Z]\w*)[\[ <].*=|^ *enum \w+ *\{",
        r"\b(?:double|float|int|short) ?\[\]|\bnew (?:double|float)\[",
    ),
    _entry(
        "c.C", ".c .cl",
        r"^ *#(?:include *[<\"]|define +\w)|\b(?:double|float|int|short|void|\w+_t)[ *]+\w+ *[\[(=;]",
        r"\w\[\w*\] *= *\{|\w\[[0-9]+\] *=[^\n\[]*;",
    ),
    _entry("julia.JULIA", ".jl", r"\bFloat(?:32|64)\[|::Vector\{|^using \w+ *$|^#=(?!=)"),
    _entry("typescript.TYPESCRIPT", ".ts .tsx .mts .cts", r"\b(?:const|let|readonly) \w+ *: *\w.*="),
    _entry(
        "javascript.JAVASCRIPT", ".js .mjs .cjs .jsx",
        r"\b(?:let|var) \w+ *=|\bconst \w+ *=[^;]{0,5000}+;|\bMath\.[a-zA-Z]|^ *switch *\(.*\) *\{",
        r"\bfunction\b *\w*\([^()\n]*\) *\{.*\b(?:var|const|let|return [^(])",
    ),
    _entry("r.R", ".r", r"[\w\]\"] *<- *[-\w.(]"),
    _entry(
        "python.PYTHON", ".py .pyw .pyi .sage",
        r"^ *(?:def \w+\(|import \w[\w., ]*$|from \S+ import)",
        r"\b(?:np|numpy|math|torch)\.\w+\(|\bfor \w+ in \[",
    ),
    _entry(
        "matlab.MATLAB", ".m",
        r"\.\.\.[^\n\],]{0,200}$(?<!\]\.\.\.)|^ *function\b[^{\n]*$|^ *end;? *$|[\])'] *\.[*/]",
        r"^ *%.*\n\s{0,200}+\w+ *= *\[|\b(?:fliplr|flipud|single)\(",
    ),
)  # fmt: skip
SUFFIXES = frozenset(suffix for each in _LANGUAGES for suffix in each.suffixes.split())
_OBJECTIVE_C = re.compile(r"^# *(?:import|include) *[<\"]", re.MULTILINE)


def language_called(name: str) -> Language:
    module, _, table = name.partition(".")
    language: Language = getattr(import_module(f".{module}", __package__), table)
    return language


def by_extension(suffix: str, content: str) -> Language | None:
    """The language of a file with this suffix, if it is that of one."""
    suffix = ".c" if suffix == ".m" and _OBJECTIVE_C.search(content) else suffix.lower()
    return next((language_called(x.name) for x in _LANGUAGES if suffix in x.suffixes.split()), None)


def by_content(content: str) -> Language | None:
    """The language that the text shows clear signs of."""
    lines = content[:LONGEST_GUESS].expandtabs(4).split("\n")
    half = LONGEST_LINE // 2
    head = "\n".join(x if len(x) <= LONGEST_LINE else x[:half] + x[-half:] for x in lines)
    shown = (x for x in _LANGUAGES if any(re.search(cue, head, re.MULTILINE) for cue in x.cues))
    return next((language_called(each.name) for each in shown), None)
