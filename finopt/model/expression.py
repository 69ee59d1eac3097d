"""Arithmetic typed by a user. It is parsed and walked, never run as Python."""

import ast
import re
from collections.abc import Mapping
from functools import reduce

import numpy as np

from finopt.physics import Array

MAX_CHARACTERS = 1000
MAX_DEPTH = 100
NAMES = ("N", "N_max", "gap", "length", "thickness", "diameter")
CONSTANTS = {"pi": np.pi, "e": np.e}
OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
FUNCTIONS: dict[str, np.ufunc] = {
    **{name: getattr(np, name) for name in ("sqrt", "cbrt", "exp", "log", "log10", "log2", "abs", "floor", "ceil")},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "ln": np.log},
    **{"min": np.minimum, "max": np.maximum, "pow": np.power},
}
_SPELLINGS = {name.lower().replace("_", ""): name for name in (*NAMES, *CONSTANTS)} | {"height": "length"}
_TYPESET = {"^": "**", "×": "*", "·": "*", "−": "-", "–": "-", "÷": "/", "²": "**2", "³": "**3", "π": "pi"}
_NOT_ARITHMETIC = "is not arithmetic. Write it like 50 * (1 - N/N_max)**0.5, with no units"
# Python's parser prints a warning for a bad escape in a string, and for a number that runs into a keyword, as in 2in.
_PARSER_WARNS = re.compile(r"""['"]|(?<![\w.])\.?\d[\w.]*?(and|else|for|if|in|is|not|or)""")


class Expression:
    """Raises ValueError, with advice, for anything but arithmetic in `NAMES`.

    >>> float(Expression("50 * (1 - N/N_max)^2")({"N": np.array(5.0), "N_max": np.array(10.0)}))
    12.5
    """

    def __init__(self, text: str) -> None:
        if len(text) > MAX_CHARACTERS:
            raise ValueError(f"is longer than {MAX_CHARACTERS} characters. Use model: table for long data")
        self.text = text
        self.names: set[str] = set()
        plain = " ".join("".join(_TYPESET.get(character, character) for character in text).split())
        if _PARSER_WARNS.search(plain):
            raise ValueError(_NOT_ARITHMETIC)
        try:
            self._tree = ast.parse(plain, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise ValueError(_NOT_ARITHMETIC) from None
        self._check(self._tree, 0)

    def _check(self, node: ast.expr, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise ValueError(f"is nested more than {MAX_DEPTH} deep. Simplify it")
        operands: list[ast.expr] = []
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool) and value < 1e300:
                pass
            case ast.Name(id=name):
                node.id = _SPELLINGS.get(name.lower().replace("_", ""), "")
                if not node.id:
                    raise ValueError(f"'{name}' is not known. Use {', '.join(NAMES)}")
                self.names |= {node.id} - set(CONSTANTS)
            case ast.UnaryOp(op=op) if type(op) in OPERATORS:
                operands = [node.operand]
            case ast.BinOp(op=op) if type(op) in OPERATORS:
                operands = [node.left, node.right]
            case ast.Call(func=ast.Name(id=name), args=operands, keywords=[]) if name.lower() in FUNCTIONS:
                needed = FUNCTIONS[name.lower()].nin
                if len(operands) < needed or (len(operands) > needed and name.lower() not in ("min", "max")):
                    raise ValueError(f"{name} takes {needed} value(s). Write decimals with a point")
            case ast.Tuple():
                raise ValueError("has a comma outside a function. Write decimals with a point, as in 0.5")
            case _:
                raise ValueError(f"may use only numbers, + - * / **, {', '.join(NAMES)} and {', '.join(FUNCTIONS)}")
        for operand in operands:
            self._check(operand, depth + 1)

    def __call__(self, values: Mapping[str, Array]) -> Array:
        def walk(node: ast.expr) -> Array:
            match node:
                case ast.Name(id=name):
                    return np.asarray(CONSTANTS[name] if name in CONSTANTS else values[name], float)
                case ast.UnaryOp(op=op):
                    return np.asarray(OPERATORS[type(op)](walk(node.operand)))
                case ast.BinOp(op=op):
                    return np.asarray(OPERATORS[type(op)](walk(node.left), walk(node.right)))
                case ast.Call(func=ast.Name(id=name), args=args):
                    function, operands = FUNCTIONS[name.lower()], [walk(arg) for arg in args]
                    return np.asarray(function(*operands) if function.nin == 1 else reduce(function, operands))
            return np.asarray(ast.literal_eval(node), float)

        with np.errstate(all="ignore"):
            return walk(self._tree)
