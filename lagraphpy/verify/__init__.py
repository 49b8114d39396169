"""Checks of an answer against its graph, for our results and for those of other programs.

Answers are given by position. Each check returns quietly, or raises a VerificationError that names the offending
vertex or edge. Any right answer passes; with ``canonical=True``, only the one that lagraphpy defines. The checks
use NumPy and SciPy, and share no code with the algorithms.
"""

from lagraphpy.verify.forests import spanning_forest
from lagraphpy.verify.partitions import components
from lagraphpy.verify.searches import bfs
from lagraphpy.verify.sets import independent_set

__all__ = ["bfs", "components", "independent_set", "spanning_forest"]
