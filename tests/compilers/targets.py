"""One table for each language. `generator` explains the templates."""

from dataclasses import replace

from compilers.generator import Kind, Target

_C_OPERATORS = ("|", "^:xor", "&", "<< >>", "+ -", "* / %", "neg")
_C_STEPS = (
    "@[$i] = $x;",
    "@[$i] = -@[$i];",
    "@[$i] *= -1;",
    "@[$i] += @[$j] * $x;",
    "@[$i]++;",
    "@[$i] = @[$j] = $x;",
    "for (int i = 0; i < 6; i++) @[i] /= $x;",
    "for (int i = 1; i < 6; i += 2) { @[i] = -@[i]; }",
    "for (int i = 5; i > 0; --i) @[i] -= @[i - 1];",
    "for (int i = 0; i < 6; i++) if (i % 2 == 0) @[i] *= 2; else @[i] /= 3;",
    "for (int i = 0; i < 3; i++) { double t = @[i]; @[i] = @[5 - i]; @[5 - i] = t; }",
    "for (int i = 0; i < 6; i++) @[i] *= i & 1 ? -1 : 1;",
    "int ~ = 0; while (~ < $i) { @[~] *= $x; ~++; }",
)

C = Target(
    "main.c",
    ("gcc -w -std=gnu2x -ffp-contract=off main.c -o main -lm", "./main"),
    "#include <math.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <string.h>\n"
    "typedef float sample;\ntypedef unsigned short word;\n$head\nint main(void) {\n$body\n}\n",
    'printf("\\n@"); for (int n = 0; n < sizeof @ / sizeof *@; n++) printf(" %.200Lg", (long double) @[n]);',
    _C_OPERATORS,
    (
        Kind("int", "{i}  0x{i:x}  0{i:o}  0b{i:b}", "(int) {u}  (short){u}", "const short @ = $;"),
        Kind("uint", "{i}u  0X{i:X}U  0{i:o}u", "(unsigned) {u}", "const unsigned @ = $;"),
        Kind("ilong", "{i}L  {i}ll  0{i:o}LL", "(long long) {u}  lround({})", "static const long @ = $;"),
        Kind("ulong", "{i}UL  {i}llu  0{i:o}ull", "(uint64_t) {u}"),
        Kind(
            "float",
            "{d}f  {p}F  {t}e-1f  {i}.f  {x}f",
            "(float) {u}  (sample){u}  sqrtf({})  powf({b}, {e})  floorf({})  roundf({})  fabsf({})",
            "const float @ = $;",
        ),
        Kind(
            "double",
            "{d}  {p}  {t}E-01  {i}.  {i}e0  {x}",
            "(double) {u}  sqrt({})  pow({b}, {e})  floor({})  ceil({})  round({})  fabs({})",
            "const double @ = $;",
        ),
        Kind("long", "{d}L  {t}e-1l", "(long double) {u}  sqrtl({})", "const long double @ = $;"),
    ),
    {
        "double @[] = {$*};": "int uint float double long",
        "const double @[6] = {$*,};": "float double",
        "float @[4] = {$*};": "ilong float double long",
        "sample @[] = {$*};": "double",
        "long double @[] = {$*};": "float double long",
        "short @[] = {$*};": "int ilong double",
        "signed char @[] = {$*};": "int ulong",
        "word @[] = {$*};": "int uint",
        "uint32_t @[] = {$*};": "int ilong",
        "double @[4]; @[0] = $0; @[1] = $1; @[2] = $2; @[3] = $3;": "int double",
    },
    """1/4*(1+sqrt(3))  -1u  -1 / 2u  1u - 2  -7 / 2  -7 % 3  2^3  -8 >> 1  0xFFFFFFFF + 1  -0x80000000
    2147483648 - 1  -2147483648  4294967295u + 1L  (unsigned char) 300  (short) 0xEF70  (char) 200 + 1
    round(2.5)  round(-2.5)  rint(2.5)  trunc(-2.7)  16777217 * 1.0f  sqrt(2.0f)  fabs(-0.1f) * 0.1f
    floor(2.5f) * 0.1f  floor(7) / 2  pow(2, 0.5)  pow(2, -1)  M_SQRT2 / 2  M_SQRT1_2  ldexp(3.0f, -2) * 0.1f
    (1 < 2) / 2  (-1 < 0u) + 1  1 ? 1 / 2 : 0.5  (1 ? 1 : 0.5) / 2
    1e-45f  1'000  0.1 + 0.2 == 0.3 ? 1 : 2  (0.1f == 0.1) + 1
    !0 / 2 + 1  09.5  ldexp(0.1, 3)  round(7) / 2""",
    "long double @[] = {$0};",
    "double @[6] = {$*};",
    (
        *_C_STEPS,
        "double *~ = @; ~[$i] = $x;",
        "double ~[6]; for (int i = 0; i < 6; i++) ~[i] = @[i]; ~[0] = 1;",
    ),
    ("*@ = $x;", "*(@ + $i) = $x;", "memset(@, 0, 8);", "double *~ = &@[1]; ~[1] = $x;"),
    macro="#",
    prints_exactly=True,
)

CPP = replace(
    C,
    file="main.cpp",
    commands=("g++ -w -std=c++17 -ffp-contract=off main.cpp -o main", "./main"),
    program="#include <algorithm>\n#include <array>\n#include <cmath>\n#include <vector>\n" + C.program,
    show='printf("\\n@"); for (long double each : @) printf(" %.200Lg", each);',
    kinds=(
        Kind("int", "{i}  {h}'{l}  0{i:o}", "static_cast<int>({})  int({})", "constexpr int @ = $;"),
        Kind(
            "float", "{d}f", "static_cast<float>({})  std::sqrt({})  std::floor({})", "constexpr auto @ = $;"
        ),
        Kind("double", "{d}  {d}'5", "double({})  std::sqrt({})  std::pow({b}, {e})", "const double @{$};"),
    ),
    declarations={
        "std::vector<double> @ = {$*};": "float double",
        "std::array<float, 4> @{{$*}};": "float",
        "const std::vector<int> @{$*};": "int",
        "double @[]{$*};": "double",
    },
    traps="std::pow(1.1f, 2)  std::pow(1.1f, 2.0f)  std::sqrt(2)  std::floor(7) / 2  std::abs(-7) / 2",
    six="std::vector<double> @ = {$*};",
    steps=(
        *_C_STEPS,
        "auto ~ = @; ~[$i] = $x;",
        "auto &~ = @; ~[$i] = $x;",
        "for (auto &x : @) x *= $x;",
        "for (auto x : @) x *= $x;",
    ),
    last_steps=("@.push_back($x);", "std::reverse(@.begin(), @.end());", "std::swap(@[$i], @[$j]);"),
)

FORTRAN = Target(
    "main.f90",
    ("gfortran -w -ffree-line-length-none -ffp-contract=off main.f90 -o main", "./main"),
    "program main\nimplicit none\ninteger, parameter :: wp = kind(1.0d0), xp = selected_real_kind(30)\n"
    "integer i\n$head\n$body\nend\n",
    "print '(a, 20es150.130)', '@', real(@, 16)",
    ("+ - neg", "* /", "**"),
    (
        Kind("int", "{i}  0{i}  {i}_4", "int({})  nint({})  floor({})", "integer, parameter :: @ = $"),
        Kind("ilong", "{i}_8", "int({}, 8)"),
        Kind("single", "{d}  {p}  {t}E-1  {i}.  {d}_4", "real({})  sqrt({})", "real, parameter :: @ = $"),
        Kind(
            "double",
            "{d}d0  {t}D-1  {d}_8  {d}_wp  {t}e-1_wp  {i}d0",
            "dble({})  real({}, wp)  real({}, kind=8)  sqrt({})  DSQRT({})  abs({})",
            "real(wp), parameter :: @ = $  double precision, parameter :: @ = $",
        ),
        Kind("quad", "{d}_xp  {d}q0  {d}_16", "real({}, xp)"),
    ),
    {
        "real(8), parameter :: @(4) = (/ ($0), $1, $2, $3 /)¶": "int single double quad",
        "real(kind=wp), dimension(0:3) :: @ = [($0), $1, $2, $3]¶": "single double",
        "real :: @(4) = [($0), $1, $2, $3]¶": "single double",
        "real(xp) :: @(4) = [real(8) :: $*]¶": "single quad",
        "integer(2) :: @(4) = [($0), $1, $2, $3]¶": "int ilong double",
        "REAL*8 @(4)¶@(1) = $0\n@(2) = $1\n@(3) = $2\n@(4) = $3": "int single double",
        "double precision @(4)\ndata @ / $L /¶": "single double",
        "real(16) @(6)\ndata (@(i), i = 1, 6) / 2*0.1, $L /¶": "single double quad",
    },
    """2**3**2  -2**2  2**(-1)  2.0**(-1)  1/2*3.0  (-2)**2  2**0.5  2**0.5d0  nint(2.5)  nint(-2.5)
    mod(-7, 3)  modulo(-7, 3)  anint(2.5)  floor(7.5) / 2  ceiling(6.5) / 2  real(0.1d0)  sngl(0.1d0)
    float(1) / 3  -7 / 2  1.1**3  0.1_10  aint(2.7)""",
    "real(16) :: @(1) = [$0]¶",
    "real(8) :: @(6) = [$*]¶",
    (
        "@($i) = $x",
        "@($i) = -@($j) * $xd0",
        "@ = @ / sqrt(2.0)",
        "@ = @(6:1:-1)",
        "@(2:6:2) = -@(2:6:2)",
        "@(1:3) = @(4:6)",
        "@(2:) = @(:5)",
        "@(:) = @(:) * $x",
        "@ = [@(4:6), @(1:3)]",
        "@ = [(@(7 - i) * (-1)**i, i = 1, 6)]",
        "do i = 1, 6\n@(i) = @(i) * (-1)**i / i\nend do",
        "do i = 6, 2, -2\nif (i > 2) @(i) = @(i - 1)\nenddo",
        "@ = reshape(transpose(reshape(@, [2, 3])), [6])",
    ),
    ("where (@ > 1) @ = 0.5", "@ = cshift(@, 1)", "@(1:2) = $x"),
    first_index=1,
    signs_operands=False,
    prints_exactly=True,
)

FIXED_FORM = replace(
    FORTRAN,
    file="main.f",
    commands=("gfortran -w -ffp-contract=off main.f -o main", "./main"),
    is_fixed_form=True,
)

PYTHON = Target(
    "main.py",
    ("python main.py",),
    "import math\nfrom fractions import Fraction\nimport numpy as np\n$head\n$body\n",
    'print("@", *map(float, @))',
    ("|", "^:xor", "&", "<< >>", "+ -", "* /:div // %:mod", "neg", "**"),
    (
        Kind("int", "{i}  0x{i:x}  0o{i:o}  0b{i:b}  {h}_{l}", "int({})  round({})  math.floor({})", "@ = $"),
        Kind(
            "double",
            "{d}  {p}  {t}e-1  {i}.  {d}_5",
            "float({})  math.sqrt({})  pow({b}, {e})  math.pow({b}, {e})  abs({})",
            "@ = $  @: float = $",
        ),
    ),
    {
        "@ = [$*]": "int double",
        "@ = ($*)": "double",
        "@ = np.array([$*])": "int double",
        "@ = np.array([$*], dtype=np.float32)": "int double",
        "@ = np.asarray([$*], 'float16')": "double",
        "@ = np.array([$*]).astype(np.int16)": "int double",
        "@ = np.array([$*], dtype='float32') * 0.1": "double",
        "@ = np.float32([$*]) / np.sqrt(2)": "double",
        "@ = np.array([$*], np.float32) / math.sqrt(2)": "double",
    },
    """2**3**2  -2**2  2**-1  1/2  -7//2  -7%3  7.5//2  -7.5%2  2^3  round(2.5)
    round(0.125, 2)  round(2.675, 2)
    2**0.5  (2**53+1)/3  10**23/7  np.float32(0.1)*3  np.float32(0.1)*np.float64(3)  np.sqrt(np.float32(2))
    math.sqrt(np.float32(2))  np.int16(30000)+np.int16(30000)  np.int16(7)/2  np.int16(7)*0.1  Fraction(1,3)*3
    Fraction(1,3)*0.1  np.floor(7.5)/2  np.round(2.5)  np.float32(0.1)*np.int32(3)  float("0.1")  1//0.1
    np.float32(0.1)*abs(np.float64(-3))  np.float32(0.1)*math.floor(3.5)  np.power(2,3)  np.round(2.675,2)""",
    "@ = [$0]",
    "@ = np.array([$*])",
    (
        "@[$i] = $x",
        "@[-1] *= -1",
        "@[$i], @[$j] = @[$j], @[$i]",
        "@ /= math.sqrt(2)",
        "@ = @[::-1]",
        "@[1::2] *= -1",
        "@[:3] = @[3:]",
        "@ = np.concatenate([@[3:], @[:3]])",
        "@ = @.reshape(2, 3).T.ravel()",
        "@ = @.reshape(3, 2, order='F').flatten()",
        "@ = np.flip(@) * (-1) ** np.arange(6)",
        "@ = np.array([x * (-1) ** k for k, x in enumerate(@)])",
        "for i in range(1, 6, 2):\n    @[i] = -@[i - 1]",
        "~ = @\n~[$i] = $x",
        "~ = @.copy()\n~[$i] = $x",
        "~ = @\n~ *= $x",
        "~ = @\n@[$i] = $x\n@ = ~",
        "~ = @[::-1]\n@ *= $x\n@ = ~",
        "@ = @.astype(np.float32)",
        "@ = (@ * 100).astype(np.int32) / 7\n@[$i] = $x",
        "@ = @.astype(np.float32) * np.sqrt(2)\n@[$i] = $x",
    ),
    (
        "@ = np.append(@, $x)",
        "@ = @[1:-1]",
        "@ = list(@) + [$x]",
        "@ = @.tolist() * 2",
        "@ = list(@)\n@.reverse()\n@.append($x)",
        "@ = list(@)\n~ = @\n~ += [$x]",
        "@ = list(@)\n@[1:3] = [$x]",
        "~ = @[1:]\n~[0] = $x",
        "~ = @.reshape(2, 3)\n~[0, 1] = $x",
        "~ = np.flip(@)\n~[0] = $x",
        "@ = np.r_[@, @[-2::-1]]",
    ),
)

JAVASCRIPT = Target(
    "main.js",
    ("node main.js",),
    "$head\n$body\n",
    'console.log("@", @.join(" "));',
    ("|", "^:xor", "&", "<< >>", "+ -", "* /:div %", "neg"),
    (
        Kind(
            "int",
            "{i}  0x{i:x}  0o{i:o}  0{i:o}  0b{i:b}  {h}_{l}",
            "Math.round({})  Math.floor({})",
            "var @ = $",
        ),
        Kind(
            "double",
            "{d}  {p}  {t}e-1  {d}_5",
            "Math.sqrt({})  Math.pow({b}, {e})  ({b} ** {e})  Math.fround({})  Math.abs({})",
            "const @ = $;  let @ = $;",
        ),
    ),
    {
        "const @ = [$*];": "int double",
        "const @ = new Float32Array([$*]);": "double",
        "let @ = Float64Array.of($*)": "double",
        "const @ = Int16Array.from([$*]);": "int double",
        "const @ = new Uint8Array([$*]);": "int double",
    },
    """2**3**2  2**-1  Math.round(-2.5)  Math.round(2.5)  7.9|0  -7.5%2  2^3  1<<31  -1>>>28  089  0.5^2
    Math.SQRT1_2  Math.trunc(-2.7)  9007199254740993  Math.fround(0.1)*0.1
    Math.fround(0.1)*Math.fround(0.3)""",
    "const @ = [$0];",
    "let @ = [$*];",
    (
        *(each.replace("int ", "let ").replace("double ", "const ") for each in _C_STEPS),
        "@.reverse();",
        "@ = @.map(x => x / Math.SQRT2);",
        "@ = @.map((x, i) => i % 2 ? -x : x);",
        "@ = [...@.slice(3), ...@.slice(0, 3)];",
        "[@[$i], @[$j]] = [@[$j], @[$i]];",
        "const ~ = @; ~[$i] = $x;",
        "const ~ = @.slice().reverse(); ~[$i] = $x;",
    ),
    (
        "@.push($x);",
        "@ = @.concat([$x]);",
        "@.pop();",
        "@.length = 4;",
        "@ = new Float32Array(@); @[$i] = @[$j] * @[$i] * $x;",
    ),
)

JAVA = Target(
    "Main.java",
    ("javac -nowarn Main.java", "java Main"),
    "public class Main {\n$head\npublic static void main(String[] words) {\n$body\n}\n}\n",
    'System.out.print("\\n@"); for (double each : @) System.out.print(" " + each);',
    _C_OPERATORS,
    (
        Kind("int", "{i}  0x{i:x}  0{i:o}  0b{i:b}  {h}_{l}", "(int) {u}", "static final short @ = $;"),
        Kind("ilong", "{i}L  0x{i:x}l", "(long) {u}  Math.round({})", "static long @ = $;"),
        Kind("float", "{d}f  {i}F  {t}e-1f  {x}f", "(float) {u}  Math.abs({})", "static final float @ = $;"),
        Kind(
            "double",
            "{d}  {p}d  {i}D  {d}_5  {x}",
            "(double) {u}  Math.sqrt({})  Math.pow({b}, {e})  Math.floor({})",
            "private static final double @ = $;",
        ),
    ),
    {
        "double[] @ = {$*};": "int ilong float double",
        "final float @[] = new float[] {$*};": "int float",
        "var @ = new long[] {$*};": "int ilong",
        "short[] @ = {(short) ($0), (byte) ($1), (short) ($2), (byte) ($3)};": "int double",
    },
    """0xFFFFFFFF  2147483647 + 1  (int) 1e10  (short) 1e10  (byte) 200.5  Math.round(-2.5)  Math.rint(2.5)
    Math.floor(2.5f) * 0.1f  Math.floor(7) / 2  -7 % 3  7.5 % 2  1 << 33  -1 >>> 28  Math.round(7.2) / 2""",
    "double[] @ = {$0};",
    "double[] @ = {$*};",
    (*_C_STEPS[:-2], "double[] ~ = @; ~[$i] = $x;", "double[] ~ = @.clone(); ~[$i] = $x;"),
    ("java.util.Arrays.sort(@);", "System.arraycopy(@, 0, @, 1, 2);", "@ = java.util.Arrays.copyOf(@, 4);"),
)

CSHARP = replace(
    JAVA,
    file="main.cs",
    commands=("mcs -warn:0 main.cs", "mono main.exe"),
    program="using System;\nclass Program {\n$head\nstatic void Main() {\n$body\n}\n}\n",
    show='Console.Write("\\n@"); foreach (double each in @) Console.Write(" " + each.ToString("G17"));',
    # The standard lets an operation on floats be done in any higher precision, so they are only stored.
    # Against the standard, Mono 6.8 misrounds long decimals, reads 3_6 as 366, and has Math.Round(2.5) = 3.
    kinds=(
        Kind("int", "{i}  0x{i:x}  0{i}  0b{i:b}", "(int) {u}", "const short @ = $;"),
        Kind("ilong", "{i}L", "(long) {u}", "static readonly long @ = $;"),
        Kind(
            "double",
            "{d:.7}  {p:.7}d  {i}D  {t:.7}e-1",
            "(double) {u}  Math.Sqrt({})  Math.Pow({b}, {e})  Math.Floor({})  Math.Round({})",
            "const double @ = $;",
        ),
    ),
    declarations={
        "double[] @ = {$*};": "int ilong double",
        "var @ = new[] {$*};": "double",
        "float[] @ = new float[4] {(float) ($0), (float) ($1), 0.1f, 1F};": "double",
    },
    traps="0xFFFFFFFF  Math.Round(3.5)  (double) (1m / 4)  7 / 2  1u - 2L  0.1f  1u + -2",
    steps=(*_C_STEPS[:-2], "var ~ = @; ~[$i] = $x;", "Array.Reverse(@);"),
    last_steps=("Array.Sort(@);", "Array.Resize(ref @, 4);"),
)

RUST = Target(
    "main.rs",
    ("rustc -A warnings main.rs", "./main"),
    "$head\nfn main() {\n$body\n}\n",
    'print!("\\n@"); for each in @.iter() { print!(" {:?}", *each as f64); }',
    _C_OPERATORS,
    (
        Kind(
            "int",
            "{i}  0x{i:x}  0o{i:o}  0{i}  {h}_{l}  {i}i32  0b{i:b}_i32",
            "{u} as i32",
            "const @: i32 = $;",
        ),
        Kind("single", "{d}  {d}f32  {t}e-1_f32  {i}f32", "{u} as f32  f32::sqrt({})", "const @: f32 = $;"),
        Kind(
            "double",
            "{d}  {d}_f64  {t}E-1  {d}_5",
            "{u} as f64  f64::sqrt({})  f64::powi({b}, {e})  f64::round({})",
            "static @: f64 = $;",
        ),
    ),
    {
        "let @: [f64; 4] = [$*];": "double",
        "let @: Vec<f32> = vec![$*];": "single",
        "let @: &[f32] = &[$*];": "single",
        "let @: [i32; 4] = [$*];": "int",
        "let @ = [$*];": "single double",
    },
    """300.0 as u8  -1.5 as u8  300i32 as u8  -7 / 2  -7 % 3  2f64.sqrt()  -2.0_f32.sqrt()  2i32.pow(3)
    3f64.recip()  std::f64::consts::FRAC_1_SQRT_2  std::f32::consts::SQRT_2  (0.1 + 0.2) as f32""",
    "let @ = [$0];",
    "let mut @: Vec<f64> = vec![$*];",
    (
        *_C_STEPS[:2],
        "@[$i] *= -1.0;",
        "@.reverse();",
        "for i in 0..6 { @[i] /= $x; }",
        "for i in 1..=3 { @[i] = @[i - 1] * $x; }",
        "for x in @.iter_mut() { *x *= $x; }",
        "for x in &mut @ { *x = -*x; }",
        "@ = @.iter().rev().map(|x| x * $x).collect();",
        "let mut ~ = @.clone(); ~[$i] = $x;",
        "let ~ = &mut @; ~[$i] = $x;",
    ),
    (
        "@.push($x);",
        "@.swap($i, $j);",
        "@ = @[1..4].to_vec();",
        "for x in @.iter_mut().skip(1) { *x *= 2.0; }",
    ),
    mixes=False,
)

GO = Target(
    "main.go",
    ("go run main.go",),
    'package main\nimport (\n"fmt"\n"math"\n)\nvar _ = math.Pi\n$head\nfunc main() {\n$body\n}\n',
    'fmt.Print("\\n@"); for _, each := range @ { fmt.Print(" ", float64(each)) }',
    ("+ - | ^:xor", "* / % << >> &", "neg"),
    (
        Kind(
            "int", "{i}  0x{i:x}  0o{i:o}  0{i:o}  {h}_{l}", "int(math.Floor(float64({})))", "var @ int = $"
        ),
        Kind("single", "{d}  {t}e-1", "float32({})", "const @ float32 = $  var @ = float32($)"),
        Kind(
            "double",
            "{d}  {p}  {d}_5  {x}",
            "math.Sqrt({})  math.Pow({b}, {e})  math.Round({})",
            "const @ = $  var @ = $",
        ),
    ),
    {"@ := []float64{$*}": "double", "var @ = [4]float32{$*}": "single", "@ := [...]int{$*}": "int"},
    "0.1 + 0.2  1 / 2  1 / 2.0  1 << 70 >> 68  math.Sqrt2 * math.Sqrt2  1 / math.Sqrt2  2 ^ 3  1 + 2<<3"
    "  math.Mod(-7, 3)",
    "@ := []float64{$0}",
    "@ := []float64{$*}",
    (
        *_C_STEPS[:5],
        "@[$i], @[$j] = @[$j], @[$i]",
        "for i := range @ { @[i] /= math.Sqrt2 }",
        "for i, x := range @ { @[i] = x * $x }",
        "for i := 1; i < len(@); i += 2 { @[i] = -@[i] }",
        "for i, j := 0, 5; i < j; i, j = i+1, j-1 { @[i], @[j] = @[j], @[i] }",
        "~ := @; ~[$i] = $x",
    ),
    ("@ = append(@, $x)", "@ = @[1:4]", "~ := @[1:]; ~[0] = $x", "copy(@, @[3:])"),
    mixes=False,
)

OCTAVE = Target(
    "main.m",
    ("octave --no-gui --quiet --no-init-file main.m",),
    "$head\n$body\n",
    "fprintf('\\n@'); fprintf(' %.17g', double(@));",
    ("+ -", "* .*:* /:div ./:div", "neg", "^:** .^:**"),
    (
        Kind("int", "{i}  0{i}", "round({})  floor({})", "@ = $;"),
        Kind("double", "{d}  {p}  {t}e-1  {t}D-1", "sqrt({})  power({b}, {e})  abs({})", "@ = $;"),
    ),
    {
        "@ = [$*];": "int double",
        "@ = [$_];": "int double",
        "@ = [$0 $1, $2 ...\n $3]';": "double",
        "@ = [$0; $1\n $2; $3];": "double",
        "@ = single([$_]) * 0.1;": "double",
        "@ = int16([$_]) / 3;": "int double",
        "@ = uint8([$_]);": "double",
        "@ = [single($0), $1, $2, $3];": "double",
    },
    """2^3^2  -2^2  2^-1  2^-1^2  1 -2  1 - 2  1- 2  round(-2.5)  mod(-7, 3)  rem(-7, 3)  fix(-2.7)
    int16(7) / int16(2)  int8(100) * 2  int16(100) * 0.255  -int8(-128)  single(0.1) * 3  2^0.5  1:3
    double(single(0.1)) * 3  int16(3) 2.7  0.5'  sqrt(single(2))  round(int16(7)) / 2""",
    "@ = [0.5, $0];",
    "@ = [$*];",
    (
        "@($i + 0) = $x;",
        "@(end) = -@($j);",
        "@ = @ / sqrt(2);",
        "@ = fliplr(@);",
        "@ = flipud(@);",
        "@ = @(end:-1:1);",
        "@(2:2:end) = -@(2:2:end);",
        "@ = @ .* (-1).^(0:5);",
        "@ = [@(4:6) @(1:3)];",
        "@([$i $j]) = @([$j $i]);",
        "@ = reshape(reshape(@, 2, 3)', 1, []);",
        "for k = 1:2:length(@)\n@(k) = @(k) * $x;\nend",
        "~ = @; ~($i) = $x;",
    ),
    ("@(end + 1) = $x;", "@(9) = $x;", "@($i) = [];", "@ = [@ fliplr(@(1:end-1))];", "@ = flipud(@(:));"),
    first_index=1,
)

R = Target(
    "main.r",
    ("Rscript main.r",),
    "$head\n$body\n",
    'cat("@", sprintf("%.17g", as.double(@)), "\\n")',
    ("+ -", "* /:div", "%%:mod %/%://", "neg", "^:** **"),
    (
        Kind("int", "{i}L  0x{i:x}L  {i}  0{i}", "as.integer({})  round({})  floor({})", "@ <- $"),
        Kind("double", "{d}  {p}  {t}e-1  {i}.", "sqrt({})  as.numeric({})  abs({})", "@ <- $  @ = $"),
    ),
    {"@ <- c($*)": "int double", "@ = as.integer(c($*))": "double", "c($*) / sqrt(2) -> @": "double"},
    "2^3^2  -2^2  2L^-1L  1L/2L  -7 %/% 2  -7 %% 3  round(2.5)  round(-0.5) + 1  -1:2  1:3 * 2  1e3L  2^0.5",
    "@ <- c(0.5, $0)",
    "@ <- c($*)",
    (
        "@[$i] <- $x",
        "@[[$i]] <- -@[$j]",
        "@ <- rev(@)",
        "@ <- @ * (-1)^(0:5)",
        "@ <- @ * c(1, -1)",
        "@[c($i, $j)] <- @[c($j, $i)]",
        "@ <- c(@[4:6], @[1:3])",
        "@ <- @[length(@):1]",
        "@ <- as.vector(t(matrix(@, nrow = 2)))",
        "@ <- c(matrix(@, 2, 3, byrow = TRUE))",
        "for (k in seq_along(@)) @[k] <- @[k] / $x",
        "@ <- sapply(@, function(x) x * $x)",
        "~ <- @; ~[$i] <- $x",
    ),
    ("@ <- @[-1]", "@ <- c(@, $x)", "@[7] <- $x", "@[-1] <- $x", "@ <- @[0:3]", "@ <- append(@, $x, 2)"),
    first_index=1,
)

JULIA = Target(
    "main.jl",
    ("julia --startup-file=no --compile=min -O0 main.jl",),
    "$head\n$body\n",
    'println("@ ", join(Float64.(@), " "))',
    ("+ - | ⊻:xor", "* /:div ÷:quot % &", "<< >>", "neg", "^:**"),
    (
        Kind("int", "{i}  0{i}  {h}_{l}", "round(Int, {})  floor(Int, {})", "const @ = $"),
        Kind("single", "{d}f0  {t}f-1", "Float32({})  sqrt({})", "const @ = $"),
        Kind("double", "{d}  {t}e-1  {d}_5  {x}", "Float64({})  sqrt({})  √({})  abs({})", "@ = $"),
    ),
    {
        "@ = [$*]": "int single double",
        "@ = [$_]": "double",
        "@ = Float32[$*]": "int double",
        "const @ = Float64[$0; $1; $2; $3]": "single",
        "@ = [$*] ./ sqrt(2)": "single double",
    },
    """2^3^2  -2^2  1/2  1//3 * 3  1//3 * 0.1f0  1/2√2  2^2√4  -7 ÷ 2  mod(-7, 3)  round(2.5)  0xff + 0x01
    1 + 2 << 3  0.1f0, 0.1  2^-1  Float32(1) / 3  -0x01""",
    "@ = [$0]",
    "@ = [$*]",
    (
        "@[$i] = $x",
        "@[end] *= -1",
        "@ ./= sqrt(2)",
        "@ = reverse(@)",
        "reverse!(@)",
        "@[2:2:end] .*= -1",
        "@ = [@[4:6]; @[1:3]]",
        "@ = vec(permutedims(reshape(@, 2, 3)))",
        "@ = [(-1)^k * @[k] for k in 1:6]",
        "for k in eachindex(@)\n@[k] /= $x\nend",
        "~ = @; ~[$i] = $x",
        "~ = @; ~ .*= $x",
        "~ = @[:]; ~[$i] = $x",
    ),
    ("push!(@, $x)", "@ = vcat(@, $x)", "@ = @[2:end-1]", "pop!(@)"),
    first_index=1,
)

VERILOG = Target(
    "main.sv",
    ("iverilog -g2012 -o main main.sv", "vvp main"),
    "module main;\ninteger n, j;\n$head\ninitial begin\n$body\nend\nendmodule\n",
    '$write("\\n@"); for (n = 0; n < $size(@); n = n + 1) $write(" %.17g", 1.0 * @[n]);',
    ("|", "^:xor", "&", "<< >>>:>>", "+ -", "* / %", "**", "neg"),
    (
        Kind(
            "int", "{i}  {h}_{l}  32'sd{i}  32'sh{i:x}  'sb0{i:b}", "$rtoi(1.0 * ({}))", "localparam @ = $;"
        ),
        Kind("double", "{d}  {t}e-1", "$sqrt({})  $floor({})", "localparam real @ = $;"),
    ),
    {
        # Icarus 11 may drop what is stored in an array of reals at a constant index.
        "real @ [0:3];¶j = 0; @[j] = $0; j = 1; @[j] = $1; j = 2; @[j] = $2; j = 3; @[j] = $3;": "double",
        "reg signed [15:0] @ [0:3];¶@[0] = $0; @[1] = $1; @[2] = $2; @[3] = $3;": "int double",
        "reg [7:0] @ [0:3];¶@[0] = $0; @[1] = $1; @[2] = $2; @[3] = $3;": "int",
    },
    """16'shEF70  16'hEF70  -16'sd4240  8'd300  -2**2  2**3**2  7/2  2.5  -2.5  -8 >> 1  8'o17  -16'd5
    8'd200 + 8'd100""",
    "integer @ [0:0];¶@[0] = $0;",
    macro="`",
)

VHDL = Target(
    "main.vhd",
    ("ghdl -c --std=08 main.vhd -r main",),
    "library ieee;\nuse ieee.math_real.all;\nuse ieee.numeric_std.all;\nuse std.textio.all;\n"
    "entity main is end;\narchitecture run of main is\n$head\nbegin\nprocess\nvariable text : line;\n"
    "begin\n$body\nwait;\nend process;\nend;\n",
    "write(text, string'(\"@\")); for n in @'range loop\n"
    'write(text, " " & to_string(real(@(n)), "%.17g")); end loop; writeline(output, text);',
    ("+ - neg", "* / mod rem:%", "**"),
    (
        Kind(
            "int", "{i}  {h}_{l}  16#{i:X}#  2#{i:b}#  8#{i:o}#", "integer({})", "constant @ : integer := $;"
        ),
        Kind("double", "{d}  {t}e-1  {d}_5", "real({})  floor({})", "constant @ : real := $;"),
    ),
    {
        "constant @ : real_vector(0 to 3) := ($*);¶": "double",
        "constant @ : integer_vector := ($*);¶": "int",
        "type @_t is array (1 to 4) of real;\nconstant @ : @_t := ($*);¶": "double",
    },
    "-7 mod 3  (-7) mod 3  -2**2  integer(2.6)  1e3  to_integer(to_signed(-4240, 16))  7 / 2",
    "constant @ : integer_vector(0 to 0) := (0 => $0);¶",
    mixes=False,
    signs_operands=False,
)

IN_CI = {"c": C, "fortran": FORTRAN, "fixed-form": FIXED_FORM, "python": PYTHON, "javascript": JAVASCRIPT}
TARGETS = IN_CI | {
    "c++": CPP,
    "java": JAVA,
    "c#": CSHARP,
    "rust": RUST,
    "go": GO,
    "octave": OCTAVE,
    "r": R,
    "julia": JULIA,
    "verilog": VERILOG,
    "vhdl": VHDL,
}
