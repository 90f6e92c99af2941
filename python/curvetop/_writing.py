"""From Python and SymPy values to the text of the language. SymPy is never imported here."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

#: A letter, or the name of a Greek one, perhaps with a number. A longer word would be read as a product.
_LETTER = re.compile(
    r"([^\W\d_π]|alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|omicron|rho|sigma|tau"
    r"|upsilon|phi|chi|psi|omega)(_?[0-9]+)?"
)
_ALIASES = {"X": "x", "Y": "y", "Z": "z", "theta": "t", "θ": "t"}

_TEXT_OPTIONS = ("title", "side")
_CONSTANTS = {"Pi": "pi", "Exp1": "exp(1)", "GoldenRatio": "((1 + sqrt(5))/2)"}


class Written:
    """A value that knows its text."""

    #: The call that gives it, as one would type it in a curvetop cell.
    source: str


def call(name: str, arguments: Iterable[object], options: Mapping[str, object]) -> str:
    symbols: dict[str, Any] = {}
    parts = [_value(argument, symbols) for argument in arguments]
    parts += [f"{key} = {_option(key, value, symbols)}" for key, value in options.items() if value is not None]
    return f"{name}({', '.join(parts)})"


def quoted(text: str) -> str:
    """A quotation mark is written twice."""
    if re.search("[\n\r\x85\u2028\u2029]", text):
        raise ValueError(f"a text must be one line, and {text!r} is not")
    return '"' + re.sub('["“”„＂]', r"\g<0>\g<0>", text) + '"'


def _option(key: str, value: object, symbols: dict[str, Any]) -> str:
    if key in _TEXT_OPTIONS:
        return quoted(str(value))
    if isinstance(value, bool):
        return str(value).lower()
    if key == "variables" and isinstance(value, tuple):
        return _value(list(value), symbols)
    if key not in ("view", "variables") and isinstance(value, (tuple, list)):
        if len(value) != 2:
            raise TypeError(f"a range has two ends, as in {key}=(0, 1)")
        return "..".join(f"({_value(end, symbols)})" for end in value)
    return _value(value, symbols)


def _value(value: Any, symbols: dict[str, Any]) -> str:
    if isinstance(value, Written):
        return value.source
    if isinstance(value, str):
        # A comment must not take the closing bracket with it.
        return value.strip() + ("\n" if "#" in value else "")
    if isinstance(value, bool):
        raise TypeError(f"expected a formula, but this is {value}; == compares in Python, so write Eq(left, right)")
    is_sympy = hasattr(value, "free_symbols")
    if is_sympy and value.is_Matrix:
        return _value(tuple(value) if 1 in value.shape else value.tolist(), symbols)
    if is_sympy and not isinstance(value, Iterable):
        return _formula(value, symbols)
    if isinstance(value, (numbers.Real, Decimal)):
        return _number(value)
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Mapping, set, frozenset)):
        entries = [_value(entry, symbols) for entry in value]
        is_point = isinstance(value, tuple) or is_sympy
        return f"({', '.join(entries)})" if is_point and len(entries) > 1 else f"[{', '.join(entries)}]"
    raise TypeError(f"expected text, a number, a SymPy expression or a list of these, not {type(value).__name__}")


def _integer(value: Any) -> str:
    """str refuses one of over 4,300 digits."""
    return str(Decimal(int(value)))


def _number(value: Any) -> str:
    """A float is the decimal that it prints as, so 0.1 is 1/10."""
    if isinstance(value, numbers.Rational):
        return _integer(value.numerator) + ("" if value.denominator == 1 else f"/{_integer(value.denominator)}")
    if not (value.is_finite() if isinstance(value, Decimal) else math.isfinite(value)):
        raise ValueError(f"{value} is not a finite number")
    return str(value)


def _symbol(symbol: Any, symbols: dict[str, Any]) -> str:
    """`symbols` has those of the call so far, by the variable that each stands for."""
    name: str = symbol.name
    if not _LETTER.fullmatch(name):
        raise ValueError(f"the symbol {name!r} must be one letter, perhaps a Greek one, and perhaps with a number")
    other = symbols.setdefault(_ALIASES.get(name, name), symbol)
    if other != symbol:
        raise ValueError(f"the symbols {other.name} and {name} differ in SymPy, but are one variable in curvetop")
    return name


def _operand(formula: Any, symbols: dict[str, Any]) -> str:
    text = _formula(formula, symbols)
    return text if formula.is_Symbol or formula.is_Function or text.isdigit() else f"({text})"


def _product(factors: tuple[Any, ...], symbols: dict[str, Any]) -> str:
    texts = [
        _formula(factor, symbols) if factor.is_Pow or (index == 0 and factor.is_Number) else _operand(factor, symbols)
        for index, factor in enumerate(factors)
    ]
    return "-" + "*".join(texts[1:]) if texts[0] == "-1" else "*".join(texts)


def _formula(formula: Any, symbols: dict[str, Any]) -> str:
    kind = type(formula).__name__
    if formula.is_Symbol:
        return _symbol(formula, symbols)
    if formula.is_Rational:
        return _integer(formula.p) + ("" if formula.q == 1 else f"/{_integer(formula.q)}")
    if formula.is_Float:
        return _number(float(formula)) if formula == float(formula) else str(formula)
    if formula.is_Add:
        return " + ".join(_formula(term, symbols) for term in formula.args).replace(" + -", " - ")
    if formula.is_Mul:
        return _product(formula.args, symbols)
    if formula.is_Pow and formula.exp.is_Rational and (formula.exp.p, formula.exp.q) == (1, 2):
        return f"sqrt({_formula(formula.base, symbols)})"
    if formula.is_Pow:
        return f"{_operand(formula.base, symbols)}^{_operand(formula.exp, symbols)}"
    if formula.is_Poly:
        return _formula(formula.as_expr(), symbols)
    if formula.is_Relational and formula.rel_op != "!=":
        return f" {formula.rel_op} ".join(_formula(side, symbols) for side in formula.args)
    if kind == "And":
        return " && ".join(_formula(part, symbols) for part in formula.args)
    if kind in _CONSTANTS:
        return _CONSTANTS[kind]
    if kind in ("Min", "Max") or (formula.is_Function and not formula.is_Boolean and kind != "Piecewise"):
        # The worker knows which functions are algebraic.
        return f"{kind}({', '.join(_formula(part, symbols) for part in formula.args)})"
    raise ValueError(f"curvetop has no way to write {formula}, which is a SymPy {kind}")
