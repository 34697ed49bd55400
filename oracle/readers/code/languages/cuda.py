"""CUDA: C++ with types of 16 bits. To the grammar a launch is an error, which stays in its statement."""

from dataclasses import replace

from ..running.rules import BFLOAT, HALF
from .cpp import CPP

_TYPES = {"half": HALF, "__half": HALF, "__float2half": HALF, "__nv_bfloat16": BFLOAT}

CUDA = replace(CPP, name="CUDA", rules=replace(CPP.rules, types={**CPP.rules.types, **_TYPES}))
