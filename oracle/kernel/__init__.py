"""The only code that can pass a table, refute one or bound a distance.

It has no floats, and does not search.
"""

from .judgement import Judgement as Judgement, check as check, refute as refute
from .kind import ProposalError as ProposalError, Refutation as Refutation
