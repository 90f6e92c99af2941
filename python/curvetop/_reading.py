"""From the worker's formulas and numbers to fractions and SymPy."""

from __future__ import annotations

import functools
import importlib
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

_FRACTION = re.compile(r"-?[0-9]+(/[0-9]+)?")
_TOKEN = re.compile(r"[0-9]+|\w+|\S")


@functools.cache
def _sympy() -> Any:
    try:
        return importlib.import_module("sympy")
    except ImportError:
        return None


@dataclass(frozen=True)
class Irrational:
    """An irrational number, where SymPy is not installed."""

    #: With square roots, if it is quadratic.
    exact: str | None
    minimal_polynomial: str | None
    #: It holds no other root of that polynomial.
    interval: tuple[Fraction, ...] | None
    approx: float

    def __float__(self) -> float:
        return self.approx


def _integer(text: str) -> int:
    """int refuses a text of over 4,300 digits."""
    return int(text) if len(text) < 600 else int(Decimal(text))


def fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(_integer(numerator), _integer(denominator or "1"))


def formula(text: str) -> Any:
    """A SymPy expression, or the text where SymPy is not installed."""
    return text if _sympy() is None else _Parser(text).whole()


def number(document: dict[str, Any]) -> Any:
    """A Fraction if it is rational, a float if it is an angle, and otherwise a SymPy number or an Irrational."""
    exact, polynomial = document["exact"], document["minimal_polynomial"]
    if exact is not None and _FRACTION.fullmatch(exact):
        return fraction(exact)
    if exact is None and polynomial is None:
        return document["approx"]
    interval = tuple(map(fraction, document.get("interval", ())))
    if _sympy() is None:
        return Irrational(exact, polynomial, interval or None, document["approx"])
    if exact is not None:
        return formula(exact)
    # It is irreducible, so neither end is a root.
    minimal = _sympy().Poly(formula(polynomial))
    return _sympy().CRootOf(minimal, len(minimal.intervals(sup=_sympy().Rational(interval[0]), sqf=True)))


class _Parser:
    """For formulas as the worker writes them, with a sign for each product. Unlike SymPy's parser it evaluates no
    Python, takes no letter for a constant, and reads a sum of any length."""

    def __init__(self, text: str) -> None:
        self.sympy = _sympy()
        self.text = text
        self.tokens = ["", *reversed(_TOKEN.findall(text))]

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        if self.take(wanted) is None:
            raise ValueError(f"SymPy has no form for {self.text}")

    def whole(self) -> Any:
        value = self.sum()
        self.expect("")
        return value

    def sum(self) -> Any:
        terms = [-self.product() if self.take("-") else self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return self.sympy.Add(*terms)

    def product(self) -> Any:
        factors = [self.power()]
        while sign := self.take("*", "/"):
            factors.append(self.power() if sign == "*" else 1 / self.power())
        return self.sympy.Mul(*factors)

    def power(self) -> Any:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.atom()
        # An odd root is the real one.
        return (
            self.sympy.real_root(base, exponent.q) ** exponent.p if exponent.q % 2 == 1 < exponent.q else base**exponent
        )

    def atom(self) -> Any:
        if self.take("("):
            value = self.sum()
            self.expect(")")
            return value
        word = self.tokens.pop()
        if word.isdigit():
            return self.sympy.Integer(_integer(word))
        if self.tokens[-1] != "(":
            return self.sympy.pi if word == "pi" else self.sympy.Symbol(word)
        if word == "cbrt":
            return self.sympy.real_root(self.atom(), 3)
        return getattr(self.sympy, "Abs" if word == "abs" else word)(self.atom())
