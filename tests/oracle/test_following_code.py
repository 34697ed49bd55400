"""A table is judged as it ends up, or listed as damaged. Each program is tried beside a right table."""

import json
from decimal import Decimal

import pytest

from support.tables import printed
from support.writers import file
from wavecert.oracle import InputError, certify, fix

TAPS = {
    "$DB2": ", ".join(printed("db2")),
    "$DB3": ", ".join(printed("db3")),
    "$UNSIGNED": ", ".join(printed("db2")).replace("-", ""),
    "$WRONG": ", ".join(printed("db3")).replace("806891", "806981"),
}
TAPS |= {f"${name}": tap for name, tap in zip("abcd", printed("db2"), strict=True)}
RIGHT = {
    "py": "right = [$DB3]",
    "js": "const right = [$DB3];",
    "c": "const double right[6] = {$DB3};",
    "cpp": "const double right[6] = {$DB3};",
    "m": "right = [$DB3];",
    "R": "right <- c($DB3)",
    "jl": "right = [$DB3]",
    "java": "class A { double[] right = {$DB3}; }",
    "rs": "const RIGHT: [f64; 6] = [$DB3];",
    "kt": "val right = doubleArrayOf($DB3)",
    "cs": "class A { double[] right = {$DB3}; }",
    "f90": "real(8) :: right(6) = [" + ", ".join(f"{tap}d0" for tap in printed("db3")) + "]",
    "pro": "right = [" + ", ".join(f"{tap}d" for tap in printed("db3")) + "]",
    "v": "real right [0:5] = '{$DB3};",
    "vhd": "constant right : reals := ($DB3);",
}
# The table h, and where a statement that follows it goes.
AROUND = {
    "py": "h = [$DB2]\n%s",
    "js": "let h = [$DB2];\n%s",
    "c": "double h[4] = {$DB2};\nvoid f(int k, double *x) { %s }",
    "cpp": "void f() { std::vector<double> h = {$DB2}; %s }",
    "m": "h = [$DB2];\n%s",
    "R": "h <- c($DB2)\n%s",
    "jl": "h = [$DB2]\n%s",
    "java": "class B { static double[] h = {$DB2}; static { %s } }",
    "rs": "fn f() { let mut h = [$DB2]; %s }",
}


def program(language, text):
    text = f"{RIGHT[language]}\n{text}\n"
    for mark, taps in TAPS.items():
        text = text.replace(mark, taps)
    return file(text, f"t.{language}")


def cases(table):
    return [(language, each.strip("\n")) for language, texts in table.items() for each in texts.split(" ¦ ")]


CHANGES = {
    "py": "h[1], h[2] = h[2], h[1] ¦ h.pop() ¦ h.append(0.25) ¦ del h[0] ¦ h.sort() ¦ h += [0.5] ¦ "
    "h = h[1:] ¦ "
    "h = [x*x for x in h] ¦ h = [x for x in h if x > 0] ¦ g = h\ng[0] = 0.5 ¦ h[k] = 0 ¦ h = mystery(h) ¦ "
    "for i in range(4):\n    h[i] = h[i] + 0.01 ¦ for i in range(n):\n    h[i] *= w[i] ¦ "
    "if flag:\n    h[0] = 0.4 ¦ def f():\n    global h\n    h = h[:3] ¦ def f(x):\n    x[0] = 0\nf(h) ¦ "
    "h = np.array(h)\nh[h < 0] = 0 ¦ h = np.array(h)\nv = h[1:]\nv[0] = 0 ¦ h = np.array(h) * signs ¦ "
    "h = np.array(h)\nh.clip(0, 1, out=h) ¦ h = np.round(h, 2) ¦ h = h * 2 ¦ np.random.shuffle(h) ¦ "
    "h = np.array(h).astype(int) ¦ h = h[:3] if short else h ¦ exec('h[0] = 1') ¦ w = [h]\nw[0][1] = 0 ¦ "
    "g = h\nh[2] = 0.8\nh = g ¦ g = h[1:]\nh = g ¦ d = {'a': h}\nd['a'][0] = 1 ¦ (h := h[:3])",
    "js": "h.length = 3; ¦ h = h.map(x => x * x); ¦ h[0]++; ¦ h.forEach((x, i) => { h[i] = x + 1; }); ¦ "
    "h.splice(1, 1); ¦ [h[0], h[1]] = [h[1], h[0]]; ¦ f(h[0] = 1); ¦ flag && (h[0] = 1); ¦ "
    "Object.assign(h, {0: 1}); ¦ for (const i in h) h[i] += 1;",
    "c": "h[k] = 0; ¦ *(h + 1) = 0; ¦ double *p = h; p[1] = 0; ¦ double *p = &h[2]; *p++ = 0; ¦ "
    "memset(h, 0, 8); ¦ for (int i = 0; i < 3; i++) h[i] /= 2; ¦ for (int i = 0; i < k; i++) h[i] /= 2; ¦ "
    'h[0] /= g(k); ¦ switch (k) { case 1: h[0] = 1; } ¦ scanf("%lf", &h[1]); ¦ h[0] = h[1] = 0; ¦ '
    "if ((h[0] = g()) > 0) k = 1;",
    "cpp": "h.pop_back(); ¦ h.at(1) = 0; ¦ std::swap(h[0], h[1]); ¦ for (auto &x : h) x += 1; ¦ "
    "auto &r = h; r[0] = 1; ¦ std::reverse(h.begin(), h.begin() + 2); ¦ double &a = h[0]; a = 1;",
    "m": "h(2) = []; ¦ h(end) = 0; ¦ h = h * M; ¦ h = circshift(h, 1); ¦ h(2:3) = h([3 2]); ¦ h = [h 0.2]; ¦ "
    "for k = 1:4, h(k) = h(k)*k; end ¦ [h, g] = split(h); ¦ h = h .* w; ¦ eval('h(1)=0'); ¦ h = int16(h);",
    "R": "h <- h[-1] ¦ h <- h * c(1, -1, 1, 1) ¦ f <- function() h[1] <<- 0 ¦ length(h) <- 3 ¦ 0 -> h[1] ¦ "
    "assign('h', h[1:3]) ¦ h <- h |> cumsum()",
    "jl": "pop!(h) ¦ h .+= 1 ¦ push!(h, 0.2) ¦ @. h = h^2 ¦ map!(abs, h, h)",
    "java": "Arrays.fill(h, 0, 1, 0); ¦ System.arraycopy(o, 0, h, 0, 2); ¦ double[] g = h; g[0] = 1;",
    "rs": "h.swap(0, 1); ¦ for x in h.iter_mut() { *x += 1.0; } ¦ g(&mut h); ¦ h[..2].reverse(); ¦ "
    "let r = &mut h; r[0] = 1.0; ¦ h.iter_mut().for_each(|x| *x += 1.0);",
}
USES = {
    "py": "g = [(-1)**k * h[3-k] for k in range(4)] ¦ y = np.convolve(x, h) ¦ h = np.array(h) / np.sum(h) ¦ "
    "h = np.asarray(h, dtype=dtype) ¦ h.reverse() ¦ h = torch.tensor(h).to(device).view(1, 1, -1) ¦ "
    "for i in range(len(h)):\n    h[i] *= 2 ¦ def f(h):\n    h[0] = 0 ¦ g = h[:]\ng.pop() ¦ even = h[::2] ¦ "
    "s = sum(x*x for x in h)\nh = [x / s**0.5 for x in h] ¦ h = np.array(h)\nh[1::2] *= -1 ¦ "
    "h = h + [0, 0] ¦ "
    "print('h', *map(float, h)) ¦ def f(x):\n    h = cat([x.repeat(x.shape[1], 1) for _ in 'ab']) ¦ "
    "y = np.zeros(8)\nfor i in range(4):\n    y[2*i] = h[i] ¦ h = np.array(h) * 2**(-level/2)",
    "js": "h = h.map(x => x / Math.SQRT2); ¦ const g = h.slice().reverse(); ¦ const g = [...h]; g.pop();",
    "c": "x[0] = h[0] * x[1]; ¦ use(&h[0], 4); ¦ double h[2] = {1, 5}; h[0] = 3; ¦ memcpy(x, h, sizeof h); ¦ "
    "double g[4]; for (int i = 0; i < 4; i++) g[i] = (i % 2 ? -1 : 1) * h[3 - i]; ¦ copy_reverse(h, 4, x); ¦ "
    "double s = 0; for (int i = 0; i < 4; i++) s += h[i]; for (int i = 0; i < 4; i++) h[i] /= s; ¦ "
    "for (size_t i = 0; i < sizeof(h)/sizeof(h[0]); ++i) h[i] *= 2;",
    "cpp": "auto g = h; g.pop_back(); ¦ std::reverse(h.begin(), h.end()); ¦ for (auto x : h) x += 1; ¦ "
    "for (auto &x : h) x /= std::sqrt(2.0);",
    "m": "h = h(:)'; ¦ h = sqrt(2)*h/sum(h); ¦ g = fliplr(h); g(2:2:end) = -g(2:2:end); ¦ h = [0 h 0];",
    "R": "h <- rev(h)/sqrt(2) ¦ names(h) <- letters[1:4] ¦ f <- function(h) { h[1] <- 0; h }\nf(h)",
    "rs": "h.reverse(); ¦ for x in h.iter_mut() { *x *= 2.0; } ¦ let mut g = h; g.reverse(); ¦ g(&h);",
}
HIDING_PLACES = {
    "py": "h = np.roll([$DB2], 1) ¦ x = mystery([$DB2]) ¦ def f():\n    return [$DB2][1:] ¦ f([$DB2][:3]) ¦ "
    "T = {'db2': [$DB2]}\nfor v in T.values():\n    v[1] = 0 ¦ class W:\n    h = [$DB2]\nW.h[1] = 0 ¦ "
    "class W:\n    def f(self):\n        self.h = [$DB2]\n    def g(self):\n        self.h[1] = 0 ¦ "
    "h = [$WRONG]\nh = [$DB3] ¦ def f(h=[$WRONG]): pass ¦ f(lo=[$WRONG]) ¦ lambda: [$WRONG] ¦ "
    "assert x == [$WRONG] ¦ print 'a'\nh = [$WRONG] ¦ h = np.fromstring('$WRONG', sep=',') ¦ "
    "h = [(1+s)/4, (3+s)/4, (3-s)/4, (1-s)/4] ¦ h = [-1//8, 1//4, 3//4, 1//4, -1//8] ¦ h = [*[$DB2], 0.1]",
    "js": "const h = new Int16Array([$DB2]); ¦ export default { db3: [$WRONG] }; ¦ const f = () => [$WRONG];",
    "c": "#define TAPS {$WRONG} ¦ #ifdef A\ndouble h[] = {$DB3};\n#else\ndouble h[] = {$WRONG};\n#endif ¦ "
    "#define SET(i, v) h[i] = v\ndouble h[4] = {$DB2};\nvoid f(void) { SET(1, 0); } ¦ "
    "struct w t = {.n = 6, .lo = {$WRONG}}; ¦ void f(void) { use((double[]){$WRONG}); } ¦ "
    "const double h[6] PROGMEM = {$WRONG}; ¦ int x = 1 2;\ndouble h[] = {$WRONG}; ¦ "
    "const char h[4] = {62, 207, 29, -17}; ¦ double h[2][4] = {{$DB2}, {$UNSIGNED}}; ¦ "
    "#ifdef Q\ntypedef short T;\n#else\ntypedef double T;\n#endif\nT h[] = {$DB2}; ¦ "
    "double s = 1.7320508075688772;\nvoid g(void) { s = 2; }\n"
    "void f(void) { double h[] = {(1+s)/4, (3+s)/4, (3-s)/4, (1-s)/4}; } ¦ "
    "void f(double *p) { " + "".join(f"*p++ = {tap};" for tap in TAPS["$WRONG"].split(", ")) + " }",
    "cpp": "struct A { A() : h{$WRONG} {} double h[6]; }; ¦ "
    "auto f = [] { return std::vector<double>{$WRONG}; };",
    "m": "s = struct('lo', [$WRONG]); ¦ c{1} = [$DB2]; c{1}(2) = 0; ¦ "
    "function f\nh = [$DB2];\nfunction g\nh(1) = 0;\nend\nend",
    "R": "switch(n, a = c($WRONG)) ¦ w <- list(lo = c($DB2)); w$lo[1] <- 0",
    "jl": "h = [" + TAPS["$DB2"].replace(", -", " - ").replace(",", "") + "]",
    "java": "class B { int[] h = {" + ", ".join(f"(int) {tap}" for tap in printed("db2")) + "}; }",
    "rs": "fn f(n: u8) -> Vec<f64> { match n { 2 => vec![$DB2], _ => vec![$WRONG] } }",
}
ROM = "always @* case (n) 2'd0: h = 15826; 2'd1: h = %s; 2'd2: h = 7345; default: h = -4240; endcase"
HALF_READ = {
    "py": "def f():\n    h = [$DB2]\n    return h[:3] ¦ class D(W, lo=[$WRONG]): pass",
    "c": "struct w { double h[5]; }; struct w t = {{$DB3}}; ¦ "
    "typedef struct { short h[4]; } W; W t = {{$DB2}}; ¦ "
    "struct w { short h[4]; }; void f(struct w *t) { t->h[0] = $a; t->h[1] = $b; "
    "t->h[2] = $c; t->h[3] = $d; } ¦ "
    "void f(void *h) { set(h, 0, $a); set(h, 1, $c); set(h, 2, $b); set(h, 3, $d); } ¦ "
    "uint32_t h[] = {0x3DD2, 0x6B13, 0x1CB1, 0xEF70}; ¦ "
    "void f(int n, double *h) { switch (n) { case 4: h[0] = $a; h[1] = $b; h[2] = $c; h[3] = $d;\n"
    "case 2: h[0] = 0.70710678; h[1] = 0.70710678; break; } }",
    "cpp": "std::array<double, 5> f() { return {$DB3}; }",
    "kt": "class D : W(doubleArrayOf($WRONG)) ¦ object D : W(doubleArrayOf($WRONG)) { val n = 3 } ¦ "
    "fun f(h: DoubleArray) {\nh[0] = 0.25\n+ 0.232962913145\nh[1] = $b\nh[2] = $c\nh[3] = $d\n}",
    "cs": "class B { void F(int n) { var h = n switch { 1 => new[] {$DB2}, _ => new[] {$WRONG} }; } }",
    "java": "@Taps({$WRONG}) class B {}",
    "f90": "real*8 h(6) /$WRONG/ ¦ type w\nreal(8), allocatable :: h(:)\nend type\nx%h = [$DB2]",
    "pro": "h = intarr(4)\nh[0] = $a\nh[1] = $b\nh[2] = $c\nh[3] = $d",
    "v": ROM % 27141,
    "vhd": "constant h : t := t'($WRONG);",
}
READ_IN_FULL = {
    "py": "for i, c in enumerate([$DB2]):\n    use(i, c) ¦ def f():\n    yield from [$DB2]",
    "R": "h <- c($DB2) |> rev()",
    "c": "typedef struct { int n; double h[8]; } W; W t[] = {{4, {$DB2}}, {6, {$DB3}}};",
    "java": "class B { double h0 = $a, h1 = $b, h2 = $c, h3 = $d; "
    "double g0 = h3, g1 = -h2, g2 = h1, g3 = -h0;\n"
    "double Ih0 = h2, Ih1 = g2, Ih2 = h0, Ih3 = g0; double Ig0 = h3, Ig1 = g3, Ig2 = h1, Ig3 = g1; }",
    "kt": "class D : W(doubleArrayOf($DB2))",
    "f90": "subroutine s(n, h)\nreal(8) h(4)\ngo to (10, 20), n\n10 h(1) = $ad0\nh(2) = $bd0\nh(3) = $cd0\n"
    "h(4) = $dd0\ngo to 99\n20 h(1) = 0.70710678d0\nh(2) = 0.70710678d0\n99 return\nend",
    "v": ROM % 27411,
    "vhd": "constant h : t := t'($DB2);",
}
RIGHT_IN_THE_END = {
    "py": "h = [$UNSIGNED]\nh[3] *= -1 ¦ h = np.array([$UNSIGNED]) * [1, 1, 1, -1] ¦ w = Wavelet([$DB2]) ¦ "
    "y = np.convolve(x, [$DB2]) ¦ h = np.zeros(4)\nh[:] = [$DB2] ¦ h = [$DB2] if a else [$DB3] ¦ "
    "if a:\n    h = [$DB2]\nelse:\n    h = [$DB3]\nh = np.array(h) / np.sqrt(2) ¦ "
    "h = [Decimal(x) for x in '$DB2'.split(', ')]",
    "c": "#if 0\ndouble h[] = {$WRONG};\n#else\ndouble h[] = {$DB2};\n#endif ¦ double h[8] = {$DB2}; ¦ "
    "#define Q15(x) ((short)((x) * 32768.0 + ((x) < 0 ? -0.5 : 0.5)))\nconst short h[] = {"
    + ", ".join(f"Q15({tap})" for tap in printed("db2"))
    + "};",
}


@pytest.mark.parametrize(("language", "statement"), cases(CHANGES))
def test_a_table_that_is_changed_does_not_pass(language, statement):
    assert not certify(program(language, AROUND[language] % statement))


@pytest.mark.parametrize(("language", "text"), cases(HIDING_PLACES) + cases(HALF_READ))
def test_a_wrong_table_cannot_hide(language, text):
    assert not certify(program(language, text))


@pytest.mark.parametrize(
    ("language", "text"),
    [(x, AROUND[x] % y) for x, y in cases(USES)] + cases(RIGHT_IN_THE_END) + cases(READ_IN_FULL),
)
def test_a_table_that_ends_up_right_passes_and_is_left_alone(language, text):
    repair = fix(program(language, text))
    assert (bool(repair), repair.changes) == (True, ())
    assert "db2" in [each.match.spec for each in repair.certificate.results]


def test_a_statement_that_a_notebook_times_is_read():
    cells = [{"cell_type": "code", "source": [f"%time h = [{TAPS['$WRONG']}]"]}]
    (result,) = certify(file(json.dumps({"nbformat": 4, "cells": cells}), "t.ipynb")).results
    assert (result.verdict, result.match.spec) == ("faulty", "db3")


@pytest.mark.parametrize(
    ("name", "text"), [("t.m", "subplot(1,2,1)\nsubplot(1,2,2)"), ("t.R", "#' page 1\nNULL")]
)
def test_code_without_lists_is_no_grid(name, text):
    with pytest.raises(InputError, match="holds no numbers that make a table"):
        certify(file(text, name))


def test_a_change_that_is_not_followed_is_named_with_its_line():
    (damaged,) = certify(program("py", "h = [$DB2]\n\nh = mystery(h)")).skipped
    assert (damaged.damaged, damaged.source.line) == (True, 4)
    assert "'mystery' is not evaluated" in damaged.reason


def test_each_arm_goes_through_the_statements_after_it():
    """Halves that are mirrored after the branch: by its own length, and once."""
    halves = [[tap for tap in printed("bior4.4", role=role) if float(tap)] for role in ("dec_lo", "rec_lo")]
    arms = "".join(f"if n == {i}\n g = [{' '.join(x[len(x) // 2 :])}];\nend\n" for i, x in enumerate(halves))
    text = arms + "l = length(g);\nf = zeros(1, 2*l - 1);\nf(l:2*l-1) = g;\nf(1:l-1) = fliplr(g(2:l));\n"
    results = certify(file(text, "t.m")).results
    assert sorted(len(each.table.filters[0].taps) for each in results if each.passed) == [7, 9]


def test_a_factor_that_is_left_out_is_named():
    (_, result) = certify(program("m", "h = [$DB2] / norm(h0);")).results
    assert "the factor 'norm(h0)' is left out" in result.reason


def test_long_signals_and_many_branches_are_not_worked_out():
    branches = "".join(f"if a{k}\n n = n + {k};\nend\n" for k in range(40))
    signal = "for k = -100:100\n w = ((1:4096)/4096 - 0.5) * k;\n w(2) = 0.01;\nend\n"
    assert certify(program("m", f"n = 1;\n{branches}{signal}"))


def test_an_index_that_is_not_known_damages_a_run():
    stores = "".join(f"h[i + {k}] = {Decimal(tap)};" for k, tap in enumerate(printed("db2")))
    (damaged,) = certify(program("c", f"void f(double *h, int i) {{ {stores} }}")).skipped
    assert (damaged.damaged, "is not known" in damaged.reason) == (True, True)


def test_a_table_is_found_among_many_functions():
    filler = "".join(
        f'int f{k}(int n) {{ if (n) {{ puts("}}"); }} /* {{ */ return {k}; }}\n' for k in range(1000)
    )
    table = "void load(double *out) { /* } */ if (out) { double h[] = {$WRONG}; use(h); } }\n"
    _, wrong = certify(program("c", filler + table + filler)).results
    assert (wrong.verdict, wrong.source.line) == ("faulty", 1002)
