from . import algebra as algebra
from . import generators as generators
from . import io as io
from . import plot as plot
from . import results as results
from . import verify as verify
from .algebra import threads as threads
from .algorithms.breadth_first import bfs as bfs
from .algorithms.components import connected_components as connected_components
from .algorithms.forests import minimum_spanning_forest as minimum_spanning_forest
from .algorithms.independent_sets import maximal_independent_set as maximal_independent_set
from .errors import ConvergenceError as ConvergenceError
from .errors import FormatError as FormatError
from .errors import GraphError as GraphError
from .errors import GraphTooLarge as GraphTooLarge
from .errors import NegativeCycleError as NegativeCycleError
from .errors import VerificationError as VerificationError
from .errors import VertexError as VertexError
from .graph import Condition as Condition
from .graph import Graph as Graph
from .graph import edge as edge
from .io import read as read
from .io import write as write
from .results import VertexSet as VertexSet

__version__: str
