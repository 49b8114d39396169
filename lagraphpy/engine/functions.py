"""A user's Python function of numbers, fixed as it is now, and compiled for ``Loop.given``.

numba reads a function's globals once, when it compiles. So a function is first copied together with the values that it
reads, and machine code is kept under that code and those values. No source text is needed, so a notebook's will do.
"""

from __future__ import annotations

import builtins
import dis
import inspect
import re
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from enum import Enum
from functools import partial
from hashlib import blake2b
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from lagraphpy.engine.loops import aside
from lagraphpy.errors import GraphError

_ALLOWED = (
    "It must take numbers and return one, and may use arithmetic, comparisons, if, loops, min, max, abs, math, NumPy's "
    "functions of numbers, other such functions, and variables that hold numbers or tuples, lists or arrays of them"
)
# numba has its own versions of these packages' functions.
_KNOWN = ("builtins", "cmath", "math", "numba", "numpy", "operator", "_operator")
_compiled: dict[Hashable, tuple[Any, np.dtype]] = {}


class Frozen:
    """A function as it is at this moment: later changes to the variables that it reads do not reach it.

    It takes ``parameters`` by position: so many of the function's first ones, or those with these names. The others
    keep their defaults. ``plain`` is its Python form, and making that imports nothing.

    >>> from lagraphpy.engine.functions import Frozen
    >>> limit = 5
    >>> below = Frozen(lambda x: x < limit, 1)
    >>> limit = 0
    >>> below.plain(3)
    True
    """

    def __init__(self, function: Callable[..., Any], parameters: int | Sequence[str]) -> None:
        self.name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        try:
            self.plain, self._key = _frozen(_caller(function, parameters), "it", (), ())
        except _Unfit as error:
            raise self._refusal(str(error)) from None

    def compiled(self, *dtypes: Any) -> tuple[Any, np.dtype]:
        """Return what ``Loop.given`` takes, for arguments of these types, and the type of its result.

        The same code and values give the very same object, so no loop is compiled again.
        """
        key = self._key, tuple(map(np.dtype, dtypes))
        if key not in _compiled:
            try:
                _compiled.setdefault(key, aside(partial(_compile, self.plain, key[1])))
            except _Unfit as error:
                raise self._refusal(str(error)) from None
        return _compiled[key]

    def _refusal(self, cause: str) -> GraphError:
        return GraphError(f"cannot compile the function {self.name}: {cause}. {_ALLOWED}")


class _Unfit(Exception):
    """Why a function cannot be compiled."""


def _caller(function: Any, parameters: int | Sequence[str]) -> Any:
    """Return a function of just these parameters that passes them on, with all the defaults spelled out."""
    if not callable(function):
        raise _Unfit("it is not a function")
    first, fixed = (function.args, function.keywords) if isinstance(function, partial) else ((), {})
    function = function.func if isinstance(function, partial) else function
    function = getattr(function, "py_func", function)
    own = [_Parameter(f"x{k}") for k in range(parameters if isinstance(parameters, int) else len(parameters))]
    arguments = [*first, *own] if isinstance(parameters, int) else [*first]
    named = fixed | ({} if isinstance(parameters, int) else dict(zip(parameters, own, strict=True)))
    if isinstance(function, FunctionType):
        # With every parameter open to both ways of passing, one rule binds them all.
        function, signature = _opened(function)
        try:
            bound = signature.bind(*arguments, **named)
        except TypeError as error:
            raise _Unfit(f"it cannot be called with {len(own)} number{'s' * (len(own) != 1)} ({error})") from None
        bound.apply_defaults()
        arguments, named = list(bound.args), bound.kwargs
    if named:
        raise _Unfit(f"it has no plain parameter called {next(iter(named))}")
    scope = {f"default{k}": value for k, value in enumerate(arguments) if not isinstance(value, _Parameter)}
    passed = (value if isinstance(value, _Parameter) else f"default{k}" for k, value in enumerate(arguments))
    # The text holds only names made here.
    return eval(f"lambda {', '.join(own)}: function({', '.join(passed)})", scope | {"function": function})


class _Parameter(str):
    """The name of a caller's parameter, as opposed to a value."""


def _opened(function: FunctionType) -> tuple[FunctionType, inspect.Signature]:
    """Return a copy that takes even its keyword-only parameters by position, and a signature that binds them."""
    code, signature = function.__code__, inspect.signature(function, follow_wrapped=False)
    if code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS):
        return function, signature
    code = code.replace(co_argcount=len(signature.parameters), co_posonlyargcount=0, co_kwonlyargcount=0)
    plain = [each.replace(kind=each.POSITIONAL_OR_KEYWORD) for each in signature.parameters.values()]
    copy = FunctionType(code, function.__globals__, function.__name__, None, function.__closure__)
    return copy, inspect.Signature(plain, __validate_parameters__=False)


def _frozen(value: Any, name: str, attributes: Sequence[str], within: tuple[Any, ...]) -> tuple[Any, Any]:
    """Return a copy of a value that nothing else can change, and what tells it from any other."""
    if any(value is outer for outer in within):
        raise _Unfit(f"{name} refers to itself")
    if value is None or isinstance(value, int | float | complex | str | range | np.generic | Enum):
        return value, (type(value), repr(value))
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        copy = np.array(value, order="C")
        copy.setflags(write=False)
        return copy, (copy.dtype, copy.shape, blake2b(copy.tobytes()).digest())
    if isinstance(value, tuple | list | set | frozenset):
        items = [_frozen(item, name, attributes, (*within, value)) for item in value]
        make = getattr(type(value), "_make", tuple)
        return make(item for item, _ in items), (type(value), *(key for _, key in items))
    if callable(value) and _is_known(value := getattr(value, "py_func", value)):
        return value, value
    if isinstance(value, FunctionType):
        return _frozen_function(value, (*within, value))
    # Of a module or any other object, numba gets a module that has just the attributes that the code names.
    holder, keys = ModuleType(name), []
    for attribute in attributes:
        others = [other for other in attributes if other != attribute]
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            item, key = _frozen(getattr(value, attribute), attribute, others, (*within, value))
            setattr(holder, attribute, item)
            keys.append((attribute, key))
    if not keys:
        raise _Unfit(f"{'a default' if name.startswith('default') else name} is a {type(value).__name__}")
    return holder, tuple(keys)


def _is_known(function: Any) -> bool:
    """Whether a callable is a library's, and holds no state of the user's as a method does."""
    if not isinstance(getattr(function, "__self__", None), ModuleType | None):
        return False
    home = getattr(function, "__module__", None) or ""
    if isinstance(function, FunctionType) and home == "builtins":
        # That is the module of whatever ``exec`` defines in an empty scope.
        return False
    return isinstance(function, np.ufunc) or home.partition(".")[0] in _KNOWN


def _frozen_function(function: FunctionType, within: tuple[Any, ...]) -> tuple[FunctionType, Hashable]:
    code, keys = function.__code__, []
    steps = [step for each in _nested(code) for step in dis.get_instructions(each)]
    attributes = sorted({step.argval for step in steps if step.opname in ("LOAD_ATTR", "LOAD_METHOD")})
    if any(step.opname in ("STORE_GLOBAL", "IMPORT_NAME") for step in steps):
        raise _Unfit("it imports a module or assigns to a global variable")

    def fix(value: Any, name: str) -> Any:
        value, key = _frozen(value, name, attributes, within)
        keys.append((name, key))
        return value

    scope = {"__name__": __name__}
    for name in sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"}):
        if name in function.__globals__:
            scope[name] = fix(function.__globals__[name], name)
        elif name not in vars(builtins):
            raise _Unfit(f"{name} is not defined")
    try:
        held = [cell.cell_contents for cell in function.__closure__ or ()]
    except ValueError:
        raise _Unfit("it reads a variable that has no value yet") from None
    cells = tuple(CellType(fix(value, name)) for name, value in zip(code.co_freevars, held, strict=True))
    copy = FunctionType(code, scope, function.__name__, fix(function.__defaults__, "default"), cells)
    copy.__kwdefaults__ = {name: fix(value, name) for name, value in (function.__kwdefaults__ or {}).items()} or None
    return copy, (*map(_essence, _nested(code)), *keys)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType):
            yield from _nested(value)


def _essence(code: CodeType) -> Hashable:
    """Return what code does, without where it was typed."""
    constants = repr([None if isinstance(value, CodeType) else value for value in code.co_consts])
    counts = code.co_argcount, code.co_kwonlyargcount, code.co_flags & ~inspect.CO_NESTED
    return code.co_code, code.co_exceptiontable, code.co_names, code.co_varnames, counts, constants


def _compile(function: FunctionType, dtypes: tuple[np.dtype, ...]) -> tuple[Any, np.dtype]:
    import numba
    from numba.np.numpy_support import as_dtype

    dispatcher = _jitted(function, partial(numba.njit, error_model="numpy", boundscheck=True))
    try:
        dispatcher.compile(tuple(map(numba.from_dtype, dtypes)))
    except Exception as error:
        raise _Unfit(_gist(error)) from None
    result = dispatcher.nopython_signatures[0].return_type
    if not isinstance(result, numba.types.Boolean | numba.types.Integer | numba.types.Float):
        raise _Unfit("it does not always return a number")
    return dispatcher, as_dtype(result)


def _jitted(value: Any, jit: Any) -> Any:
    """Return a frozen value with each Python function in it handed to numba."""
    if isinstance(value, ModuleType):
        holder = ModuleType(value.__name__)
        vars(holder).update({name: _jitted(item, jit) for name, item in vars(value).items()})
        return holder
    if not isinstance(value, FunctionType) or value.__globals__.get("__name__") != __name__:
        return value
    scope = {name: _jitted(item, jit) for name, item in value.__globals__.items()}
    cells = tuple(CellType(_jitted(cell.cell_contents, jit)) for cell in value.__closure__ or ())
    # numba has no frozensets, which Python makes of ``x in {1, 2}``.
    constants = tuple(tuple(item) if isinstance(item, frozenset) else item for item in value.__code__.co_consts)
    copy = FunctionType(value.__code__.replace(co_consts=constants), scope, value.__name__, value.__defaults__, cells)
    copy.__kwdefaults__ = value.__kwdefaults__
    return jit(copy)


def _gist(error: Exception) -> str:
    """Return the line of numba's long message that names the cause."""
    lines = (line.strip(" .:") for line in re.sub(r"\x1b\[[\d;]*m", "", str(error)).splitlines())
    gist = next((line for line in lines if line and not line.startswith("Failed in")), type(error).__name__)
    return gist if len(gist) <= 120 else f"{gist[:117]}..."
