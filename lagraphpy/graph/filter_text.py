"""Conditions written as text, such as ``weight <= 0.5 & when >= 2024-01-31``.

Each name and value is swapped for a placeholder, and Python's parser finds the shape of what remains.
Nothing is ever evaluated.
"""

from __future__ import annotations

import ast
import operator
import re
from functools import reduce
from itertools import pairwise
from typing import Any

from lagraphpy.errors import GraphError
from lagraphpy.graph.conditions import Condition, edge
from lagraphpy.graph.spelling import show

_TOKEN = re.compile(
    r"""\s*(?:
      (?P<date>\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?)
    | (?P<number>[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?)(?![\w.]))
    | (?P<text>"[^"]*"|'[^']*')
    | (?P<isin>\.isin(?=\s*\())
    | (?P<symbol><=|>=|==|!=|&&|\|\||[<>=&|~!(),\[\]]|(?:and|or|not)\b|in(?=\s*[(\[]))
    | (?P<name>`[^`]*`|[^\W\d]\w*)
    )""",
    re.VERBOSE | re.IGNORECASE,
)
_SPELLINGS = {"&": "and", "&&": "and", "|": "or", "||": "or", "~": "not", "!": "not", "=": "=="}
_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.GtE: operator.ge,
    ast.Gt: operator.gt,
}
_LONGEST = 10_000


def parse_condition(text: str) -> Condition:
    """Parse comparisons, and tests such as ``kind in ("rail", "bus")``, joined by ``&``, ``|`` and ``~``.

    Text goes in quotes, and a name with spaces in backquotes.
    """
    if len(text) > _LONGEST:
        raise GraphError(f"the filter is longer than {_LONGEST:,} characters")
    words, place = [], 0
    operands: dict[str, Any] = {}
    while text[place:].strip():
        token = _TOKEN.match(text, place)
        if token is None or token.lastgroup is None:
            rest = text[place:].lstrip()
            raise GraphError(
                f"the filter {show(text)} makes no sense from column {len(text) - len(rest) + 1}: {show(rest)}"
            )
        word, place = token[token.lastgroup], token.end()
        if token.lastgroup == "isin":
            words.append("in")
        elif token.lastgroup == "symbol":
            words.append(_SPELLINGS.get(word, word.lower()))
        else:
            words.append(f"x{len(operands)}")
            operands[words[-1]] = _operand(token.lastgroup, word)
    try:
        return _condition(ast.parse(" ".join(words), mode="eval").body, operands)
    except (SyntaxError, RecursionError, MemoryError):
        raise GraphError(
            f"the filter {show(text)} is not comparisons of attributes joined by &, | and ~, "
            "such as 'weight <= 0.5 & count > 0'"
        ) from None


def _operand(kind: str, word: str) -> Any:
    if kind == "number":
        return int(word) if word.lstrip("+-").isdigit() and len(word) < 400 else float(word)
    if kind == "name":
        return word.lower() == "true" if word.lower() in ("true", "false") else edge(word.strip("`"))
    return word[1:-1] if kind == "text" else word


def _condition(node: ast.expr, operands: dict[str, Any]) -> Condition:
    match node:
        case ast.BoolOp(op=joint, values=terms):
            join = operator.and_ if isinstance(joint, ast.And) else operator.or_
            return reduce(join, (_condition(term, operands) for term in terms))
        case ast.UnaryOp(op=ast.Not(), operand=term):
            return ~_condition(term, operands)
        case ast.Name(id=name) if isinstance(operands[name], Condition):
            return operands[name]
        case ast.Compare(left=ast.Name(id=name), ops=[ast.In() | ast.NotIn() as symbol], comparators=[choices]):
            items = getattr(choices, "elts", [choices])
            if isinstance(operands[name], Condition) and all(isinstance(item, ast.Name) for item in items):
                among = operands[name].isin([operands[item.id] for item in items])
                return among if isinstance(symbol, ast.In) else ~among
        case ast.Compare(left=left, ops=symbols, comparators=rest) if set(map(type, symbols)) <= set(_COMPARISONS):
            sides = [operands[side.id] for side in (left, *rest) if isinstance(side, ast.Name)]
            pairs = list(pairwise(sides))
            if len(pairs) == len(symbols) and all(any(isinstance(x, Condition) for x in pair) for pair in pairs):
                tests = (_COMPARISONS[type(symbol)](*pair) for symbol, pair in zip(symbols, pairs, strict=True))
                return reduce(operator.and_, tests)
    raise SyntaxError
