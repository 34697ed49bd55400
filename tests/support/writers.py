"""One list of decimal strings, as each language and each kind of file holds it."""

import json
from decimal import Decimal

from wavecert.oracle.readers.files import LoadedFile


def file(content, name="table"):
    """By default under a neutral name, so that the content decides."""
    return LoadedFile(name, content if isinstance(content, bytes) else content.encode())


def wrapped(items, end="", width=3, separator=", ", indent="    "):
    lines = [separator.join(items[i : i + width]) for i in range(0, len(items), width)]
    return f"{separator.rstrip()}{end}\n{indent}".join(lines)


def fortran(tap):
    return tap.replace("e", "d") if "e" in tap else tap + "d0"


def lines(template, taps, start=0):
    return "".join(template.format(k=k, tap=tap) + "\n" for k, tap in enumerate(taps, start))


def fixed_form(taps):
    body = ",\n     &  ".join(map(fortran, taps))
    return f"C     THE TAPS, 1.5 (OLD)\n      DOUBLE PRECISION H({len(taps)})\n      DATA H /{body}/\n"


def scientific(tap):
    mantissa, _, exponent = f"{Decimal(tap):e}".partition("e")
    return f"${mantissa} \\times 10^{{{int(exponent)}}}$"


WRITERS = {
    "c": lambda t: (
        f"#include <math.h>\n/* don't edit: {{1.5, 2.5}} */\nstatic const double h[{len(t)}] = {{\n"
        f"    {wrapped(t, '  // 0.1234, 0.5678')}\n}};\nint main(void) {{ return !h[0] % 2; }}\n"
    ),
    "c macro": lambda t: f"#define TAPS {{ {wrapped([x + 'L' for x in t], ' ' + chr(92))} }}\n",
    "c assignments": lambda t: "void init(double *h) {\n" + lines("  h[{k}] = {tap};", t) + "}\n",
    "c constants": lambda t: lines("#define C{k} ({tap})", t),
    "c++": lambda t: f"constexpr std::array<double, {len(t)}> h{{{{ {wrapped(t)}, }}}};\n",
    "c++ push_back": lambda t: "void f() {\n" + lines("  h.push_back({tap});", t) + "}\n",
    "java": lambda t: (
        f"class F {{\n  static final double[] H = new double[] {{{wrapped([x + 'd' for x in t])}}};\n}}"
    ),
    "rust": lambda t: (
        f"#[allow(unused)]\npub const H: [f64; {len(t)}] = [{wrapped([x + '_f64' for x in t])}];\n"
        "fn first<'a>(x: &'a [f64]) -> &'a f64 { &x[0] }\n"
    ),
    "rust vec": lambda t: f"fn taps() -> Vec<f64> {{\n    vec![{wrapped(t)}]\n}}\n",
    "javascript": lambda t: f"!function(){{var n=1;const h=new Float64Array([{','.join(t)}]);use(h,n%2)}}();",
    "typescript": lambda t: f"export const h: readonly number[] = [\n  {wrapped(t)},\n] as const;\n",
    "python": lambda t: (
        f'"""Not these: [0.1234, 0.5678]."""\nimport numpy as np\nn = f(a // 2, a % 2)\n'
        f"h = np.array([{wrapped(t, '  # x')}], dtype=float)\n"
    ),
    "python tuple": lambda t: f"def taps():\n    return ({wrapped(t)})\n",
    "python dict": lambda t: f"FILTERS = {{'mine': {{'taps': {[*t]}, 'length': {len(t)}}}}}\n",
    "matlab": lambda t: f"% it's 100% right\nh = [ {wrapped(t, ' ...', separator='  ')} ]';\n",
    "matlab commas": lambda t: (
        f"function h = f\n%{{\nh = [1.2345 2.3456];\n%}}\nh = [{wrapped(t, ' ...')}];\n"
    ),
    "matlab column": lambda t: "h = [\n" + lines("  {tap}", t) + "];\n",
    "matlab elements": lambda t: lines("h({k}) = {tap};", t, 1),
    "julia": lambda t: f"#= [1.2345, 2.3456]\n=#\nconst H::Vector{{Float64}} = Float64[{wrapped(t)}]\n",
    "r": lambda t: f"f <- function(x) {{\n  h <- c({wrapped(t, ' # x')})\n  x %*% h\n}}\n",
    "r elements": lambda t: lines("h[{k}] <- {tap}", t, 1),
    "fortran": lambda t: (
        f"! taps (old\nreal(8), parameter :: h({len(t)}) = (/ {wrapped(list(map(fortran, t)), ' & ! x')} /)\n"
    ),
    "fortran kinds": lambda t: (
        f"REAL(dp) :: H({len(t)}) = [real(dp) :: {wrapped([x + '_dp' for x in t], ' &', indent='  & ')}]\n"
    ),
    "fortran data": fixed_form,
    "vhdl": lambda t: (
        "-- taps (1.2345, 2.3456)\n"
        f"constant H : real_vector(0 to {len(t) - 1}) := (\n  {wrapped(t, ' -- x')}\n);\n"
    ),
    "vhdl indices": lambda t: (
        "constant H : taps_t := (\n" + lines("  {k} => {tap},", t) + "  others => 0.0);\n"
    ),
    "column": lambda t: lines("{tap}", t),
    "row": lambda t: ", ".join(t),
    "index and value": lambda t: (
        "Table 1\n\nn\th(n)\n" + lines("{k}\t{tap}", t).replace("-", "\N{MINUS SIGN}")
    ),
    "subscripts": lambda t: lines("h({k})  {tap}", t),
    "equations": lambda t: lines("h{k} = {tap}", t),
    "numbered": lambda t: lines("{k}: {tap}", t),
    "yaml": lambda t: "taps:\n" + lines("  - {tap}", t),
    "footer": lambda t: lines("{k}  {tap}", t) + "Source: Daubechies (1992), p. 195",
    "r console": lambda t: f"> h\n[1] {' '.join(t[:-1])}\n[{len(t)}] {t[-1]}\n",
    "matlab console": lambda t: (
        "h =\n"
        + "".join(
            f"\n  Columns {k + 1} through {k + 2}\n\n   {'  '.join(t[k : k + 2])}\n"
            for k in range(0, len(t), 2)
        )
    ),
    "markdown": lambda t: "| k | tap |\n|---|---|\n" + lines("| {k} | {tap} |", t),
    "decimal commas": lambda t: "k;lowpass\r\n" + lines("{k};{tap}\r", t).replace(".", ","),
    "json": lambda t: '{"taps": [\n ' + ",\n ".join(t) + "\n]}",
    "json strings": json.dumps,
    "latex": lambda t: (
        "\\begin{table}\\caption{Taps, 1.5}\n\\begin{tabular}{r|r}\\hline\n$n$ & $h_n$ \\\\ \\hline\n"
        + lines("{k} & ${tap}$ \\\\ % x", t)
        + "\\hline\\end{tabular}\\end{table}\n"
    ),
    "latex powers": lambda t: lines("{k} & {tap} \\\\", list(map(scientific, t))),
    "latex signs": lambda t: (
        "\\begin{tabular}{rl}\n"
        + lines("$h_{{{k}}}$ & {tap} \\\\", [x.replace("-", "$-$", 1) if x[0] == "-" else x for x in t])
        + "\\end{tabular}"
    ),
    "latex equations": lambda t: "\\begin{align}\n" + lines("h_{{{k}}} &= {tap} \\\\", t) + "\\end{align}",
}
