"""Graph algorithms as semiring operations on SuiteSparse:GraphBLAS.

>>> G = lg.Graph.from_edges(["a", "b", "d"], ["b", "c", "e"])
>>> lg.connected_components(G).count
2

The public names are listed in ``__init__.pyi``, and each is imported on first use. That starts the GraphBLAS engine in
non-blocking mode, unless it has started already: so ``graphblas.init(blocking=True)`` must come before it.
"""

import lazy_loader as _lazy_loader

from lagraphpy import _display_shim

__version__ = "0.2.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
# A star import must not need an optional dependency.
__all__ = [_name for _name in __all__ if _name not in ("distributed", "plot", "textbook")]

_display_shim.install()
