from . import algebra as algebra
from . import generators as generators
from . import io as io
from .algebra import threads as threads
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

__version__: str
