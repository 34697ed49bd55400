"""Typical source files of each language, with $0 to $5 in place of the taps of db3."""

import json
import re

_ALL = "$0, $1, $2,\n    $3, $4, $5"


def _each(form, separator=", "):
    return separator.join(form.format(tap=f"${k}", k=k, n=k + 1) for k in range(6))


def _notebook(language, *cells):
    code = [{"cell_type": "code", "source": each.splitlines(True), "outputs": []} for each in cells]
    text = {"cell_type": "markdown", "source": ["# The taps [0.1234, 0.5678]"]}
    metadata = {"kernelspec": {"language": language}}
    return json.dumps({"cells": [text, *code], "metadata": metadata, "nbformat": 4}, indent=1)


DECIMAL = {
    "table.c": f"""#include <math.h>
#ifndef N
#define N 6
#endif
/* h = {{0.1234, 0.5678}} */
static const double lowpass[N] __attribute__((aligned(16))) = {{
    {_ALL}
}};
double tap(int k) {{ return k < N ? lowpass[k] : 0.0; }}
""",
    "switch.c": f"""#include <string.h>
int fill(const char *name, double *lo) {{
    if (!strcmp(name, "db3")) {{
        {_each("lo[{k}] = {tap};", " ")}
        return 6;
    }}
    return -1;
}}
""",
    "table.cpp": f"""#include <array>
namespace dwt {{
template <typename T, int N> struct Db3 {{
  public:
    static constexpr std::array<double, 6> lowpass{{{{{_ALL}}}}};
    T at(int k) const {{ return static_cast<T>(lowpass[k]); }}
}};
}}
""",
    "template.hpp": f"template <int N> constexpr T lowpass[N] = {{{_ALL}}};\n",
    "kernel.cu": f"""__constant__ double lowpass[6] = {{{_ALL}}};
__global__ void run(double *x) {{ x[threadIdx.x] *= lowpass[threadIdx.x % 6]; }}
void launch(double *x) {{ run<<<1, 64>>>(x); }}
""",
    "Table.java": f"""package dwt;
import java.util.List;
public final class Db3 extends Wavelet {{
    @SuppressWarnings("unused")
    private static final double[] LOWPASS = new double[] {{{_ALL}}};
    @Override public List<Double> taps() {{ return null; }}
}}
""",
    "Table.cs": f"""using System;
namespace Dwt;
[Serializable]
public sealed class Db3 : IWavelet
{{
    #region Taps
    public static double[] Lowpass {{ get; }} = {{ {_ALL} }};
    #endregion
    public int Length => Lowpass.Length;
}}
""",
    "Span.cs": f"""using System;
static class Db3 {{ static ReadOnlySpan<double> Lowpass => [{_ALL}]; }}
""",
    "Switch.cs": f"""using System;
class Filters {{
    public static double[] Lowpass(int order) => order switch {{
        3 => new[] {{ {_ALL} }},
        _ => throw new ArgumentException(nameof(order)),
    }};
}}
""",
    "Table.kt": f"""package dwt
import kotlin.math.sqrt
class Db3(private val mode: Int = 0) : Wavelet() {{
    companion object {{
        @JvmField val LOWPASS: DoubleArray = doubleArrayOf(
            {_ALL},
        )
    }}
    override fun tap(k: Int): Double = LOWPASS[k]
}}
""",
    "When.kt": f"""fun lowpass(name: String) = when (name) {{
    "db3" -> listOf({_ALL})
    else -> error("unknown: $name")
}}
""",
    "table.go": f"""package dwt

import "math"

var (
	scale   = math.Sqrt2
	lowpass = [...]float64{{
		{_ALL},
	}}
)

func (w *Wavelet) Tap(k int) (float64, error) {{
	if k >= len(lowpass) {{
		return 0, nil
	}}
	return lowpass[k], nil
}}
""",
    "struct.go": f"""package dwt

type Wavelet struct {{
	Name    string
	Lowpass []float64
}}

func Db3() *Wavelet {{
	return &Wavelet{{Name: "db3", Lowpass: []float64{{{_ALL}}}}}
}}
""",
    "map.go": f'package dwt\n\nvar filters = map[string][]float64{{\n\t"db3": {{{_ALL}}},\n}}\n',
    "table.rs": f"""#[allow(clippy::excessive_precision)]
pub const LOWPASS: [f64; 6] = [{_ALL}];
impl<'a> Wavelet for Db3<'a> {{
    fn tap(&self, k: usize) -> f64 {{ LOWPASS[k] }}
}}
""",
    "match.rs": f"""pub fn lowpass(kind: Kind) -> Vec<f64> {{
    match kind {{
        Kind::Db3 => vec![{_ALL}],
        _ => unimplemented!(),
    }}
}}
""",
    "table.js": f"""const pattern = /[{{'"]/g;
const filters = {{
  db3: {{ lowpass: Float64Array.from([{_ALL}]) }},
}};
export default (name) => filters[name.replace(pattern, "")];
""",
    "table.ts": f"""import type {{ Bank }} from "./bank";
interface Filter {{ taps: readonly number[]; name?: string }}
export const lowpass: ReadonlyArray<number> = [{_ALL}] as const;
export function tap<T extends number>(k: T): number {{ return lowpass[k]!; }}
""",
    "class.ts": f"""export class Db3 implements Wavelet {{
  private static readonly lowpass: number[] = [{_ALL}];
  constructor(private mode: string) {{}}
}}
""",
    "table.py": f"""import numpy as np

class Db3:
    '''h = [0.1234, 0.5678]'''
    def __init__(self, é=2 % 3):
        self.lowpass = np.array([{_ALL}])
""",
    "table.ipynb": _notebook(
        "python", "%matplotlib inline\nimport numpy as np", f"h = np.array([{_ALL}])\nh"
    ),
    "julia.ipynb": _notebook("julia", f"h = [{_each('{tap}', ' ')}]"),
    "r.ipynb": _notebook("R", f"h <- c({_ALL})"),
    "table.m": """function h = lowpass(name)
% LOWPASS  h = [0.1234 0.5678]
switch name
    case 'db3'
        h = [$0 $1 $2 ...
             $3 $4 $5]';
    otherwise
        error('unknown');
end
""",
    "table.jl": f"""module Filters
const lowpass = Float64[{_ALL}]
tap(k::Int) = lowpass[k]
end
""",
    "table.r": f"""lowpass <- function(name = "d6") {{
  switch(name, d6 = c({_ALL}), stop("unknown"))
}}
""",
    "table.f90": """module filters
  implicit none
  integer, parameter :: dp = kind(1.0d0)
  real(dp), parameter :: lowpass(6) = [$0_dp, $1_dp, $2_dp, &
      $3_dp, $4_dp, $5_dp]
end module
""",
    "table.f": """C     THE TAPS
      SUBROUTINE PWTSET
      DOUBLE PRECISION C6(6)
      DATA C6 / $0D0, $1D0,
     *  $2D0, $3D0,
     *  $4D0, $5D0 /
      END
""",
    "table.pro": """; The taps
FUNCTION wv_fn_db3, order, scaling
  COMPILE_OPT strictarr
  CASE order OF
    3: scaling = [$0d, $1d, $2d, $
      $3d, $4d, $5d]
    ELSE: MESSAGE, 'unknown'
  ENDCASE
  RETURN, scaling
END
""",
    "if.pro": """pro taps, n, h
  if n eq 6 then begin
    h = [$0d, $1d, $2d, $
      $3d, $4d, $5d]
  endif else h = 0
end
""",
    "real.vhd": f"""library ieee;
package filters is
  type taps_t is array (natural range <>) of real;
  constant LOWPASS : taps_t(0 to 5) := ({_ALL}); -- db3
end package;
""",
    "real.sv": f"""package filters;
  localparam real LOWPASS [6] = '{{{_ALL}}};
endpackage
""",
}

# With the taps as integers, in Q15.
FIXED_POINT = {
    "q15.c": f"#include <stdint.h>\nconst int16_t lowpass[] = {{{_ALL}}};\n",
    "q15.vhd": f"""library ieee;
use ieee.numeric_std.all;
entity fir is
  generic (WIDTH : integer := 16);
  port (clk : in std_logic; y : out signed(15 downto 0));
end entity;
architecture rtl of fir is
  type taps_t is array (0 to 5) of signed(15 downto 0);
  constant LOWPASS : taps_t := ({_each("to_signed({tap}, 16)")});
begin
  run : process (clk)
  begin
    if rising_edge(clk) then y <= LOWPASS(0); end if;
  end process;
end architecture;
""",
    "rom.vhd": f"""architecture rtl of rom is
begin
  process (address) begin
    case address is
      {_each("when {k} => lowpass <= {tap};", " ")}
      when others => lowpass <= 0;
    end case;
  end process;
end;
""",
    "q15.v": f"""`timescale 1ns / 1ps
module fir #(parameter W = 16) (input clk, input switch, output reg signed [W-1:0] y);
  wire signed [15:0] lowpass [0:5];
  {_each("assign lowpass[{k}] = {tap};", " ")}
  always @(posedge clk) y <= switch == 1 ? lowpass[0] : {{W{{1'b0}}}};
endmodule
""",
    "rom.v": f"""module rom (input [2:0] address, output reg signed [15:0] lowpass);
  always @(*) begin
    case (address)
      {_each("3'd{k}: lowpass = {tap};", " ")}
      default: lowpass = 0;
    endcase
  end
endmodule
""",
    "constants.v": f"""module fir;
  localparam signed [15:0] {_each("H{k} = {tap}")};
endmodule
""",
}


def filled(template, taps):
    return re.sub(r"\$([0-5])", lambda found: taps[int(found[1])], template)
