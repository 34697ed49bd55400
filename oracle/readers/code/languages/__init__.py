"""One file for each language, and the table that chooses among them. A language is imported when it is needed."""

import re
from importlib import import_module

from .language import Language

LONGEST_GUESS = 100_000  # characters

# Each language's module and the name of its table there, its extensions, and what gives it away without one.
# The first whose cue is found is taken.
_LANGUAGES: dict[str, tuple[str, str | None]] = {
    "fortran.FIXED": (".f .for .ftn .f77", r"(?i:\A(?![\s\S]*& *(?:!.*)?\n)[\s\S]*?^ {6,}(?:data|parameter|subroutine|double precision|real)\b)"),
    "fortran.FREE": (".f90 .f95 .f03 .f08 .f18", r"(?i:^ *(?:(?:real|double precision|integer)\b[^\n{;]*::|subroutine \w+ *\(|implicit none)|= *\(/[^*/])"),
    "vhdl.VHDL": (".vhd .vhdl", r"(?i:^\s*(?:(?:constant|signal) \w+ *:[^=]+:=|(?:entity|package|case) \w+ is\b))"),
    "verilog.VERILOG": (".v .sv .vh .svh", r"^\s*(?:endmodule\b|assign \w.*=|localparam\b|always *@)"),
    "idl.IDL": (".pro", r"[,\[] *\$ *(?:;.*)?$"),
    "rust.RUST": (".rs", r"\bfn +\w+[(<]|\[f(?:32|64)[;\]]|\bvec!\[|\bf(?:32|64)::"),
    "go.GO": (".go", r"^package \w+$|^func [\w(]|\]float(?:32|64)\{"),
    "kotlin.KOTLIN": (".kt .kts", r"\bfun \w+\(|[a-z]ArrayOf\(|^\s*val \w+ *[:=]"),
    "cuda.CUDA": (".cu .cuh", r"\b__(?:constant|global|device)__\b"),
    "cpp.CPP": (".cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .h .ino .inl .mm", r"\b(?:std|Eigen)::|\bconstexpr\b|\.push_back\("),
    "csharp.CSHARP": (".cs", r"^using System|\bnew ?\[\]|\breadonly \w+\[\] \w"),
    "java.JAVA": (".java", r"^import java|\bfinal \w+[\[ ].*=|\b(?:double|float|int|short) ?\[\]|\bnew (?:double|float)\[|^\s*enum \w+ *\{"),
    "c.C": (".c .cl", r"^\s*# *(?:include|define)\b *[<\"\w]|\b(?:double|float|int|short|void|\w+_t)[ *]+\w+ *[\[(=;]|\w\[\w*\] *= *\{|\w\[[0-9]+\] *=[^\n\[]*;"),
    "julia.JULIA": (".jl", r"\bFloat(?:32|64)\[|::Vector\{|^using \w+ *$|^#=(?!=)"),
    "typescript.TYPESCRIPT": (".ts .mts .cts", r"\b(?:const|let) \w+ *: *\w.*="),
    "javascript.JAVASCRIPT": (".js .mjs .cjs .jsx", r"\b(?:let|var) \w+ *=|\bconst \w+ *=[^;]*;|\bfunction\b *\w*\(.*\) *\{.*\b(?:var|const|let|return [^(])|\bMath\.[a-zA-Z]|^\s*switch *\(.*\) *\{"),
    "r.R": (".r", r"[\w\]\"] *<- *[-\w.(]"),
    "python.PYTHON": (".py .pyw .pyi .sage", r"^\s*(?:def \w+\(|import \w+[\w., ]*$|from \S+ import)|\b(?:np|numpy|math|torch)\.\w+\(|\bfor \w+ in \["),
    "matlab.MATLAB": (".m", r"\.\.\.[^\n\],]{0,200}$(?<!\]\.\.\.)|^\s*function\b[^{]*$|^\s*end;?\s*$|[\])'] *\.[*/]|^ *%.*\n\s*\w+ *= *\[|\b(?:fliplr|flipud|single)\("),
}  # fmt: skip
_OBJECTIVE_C = re.compile(r"^# *(?:import|include) *[<\"]", re.MULTILINE)


def language_called(name: str) -> Language:
    module, _, table = name.partition(".")
    language: Language = getattr(import_module(f".{module}", __package__), table)
    return language


def by_extension(suffix: str, content: str) -> Language | None:
    """The language of a file with this suffix, if it is that of one."""
    suffix = ".c" if suffix == ".m" and _OBJECTIVE_C.search(content) else suffix.lower()
    name = next((name for name, (suffixes, _) in _LANGUAGES.items() if suffix in suffixes.split()), None)
    return language_called(name) if name else None


def by_content(content: str) -> Language | None:
    """The language that the text shows clear signs of."""
    head = content[:LONGEST_GUESS]
    name = next(
        (name for name, (_, cue) in _LANGUAGES.items() if cue and re.search(cue, head, re.MULTILINE)), None
    )
    return language_called(name) if name else None
