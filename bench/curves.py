"""Curves in curvetop's language: seeded ones, whose seed is their description, and classical ones."""

import random
from collections.abc import Iterable


class Draw:
    """Polynomials with coefficients of a number of bits, none of them zero."""

    def __init__(self, seed: str, bits: int) -> None:
        self.random = random.Random(f"{seed}, {bits} bits")
        self.bits = bits

    def combination(self, terms: Iterable[str]) -> str:
        def coefficient() -> int:
            return self.random.choice((-1, 1)) * self.random.randrange(1, 2**self.bits)

        return "(" + " + ".join(f"{coefficient()}*{term}" for term in terms) + ")"

    def in_t(self, degree: int) -> str:
        return self.combination(f"t^{i}" for i in range(degree + 1))

    def in_x_and_y(self, degree: int, y_step: int = 1) -> str:
        return self.combination(f"x^{i}*y^{j}" for j in range(0, degree + 1, y_step) for i in range(degree + 1 - j))


def dense(degree: int, bits: int = 10, y_step: int = 1) -> str:
    return f"curve({Draw(f'dense {degree}', bits).in_x_and_y(degree, y_step)})"


def product(degree: int, factors: int) -> str:
    draw = Draw(f"product {degree} {factors}", 6)
    return f"curve({'*'.join(draw.in_x_and_y(degree) for _ in range(factors))})"


def sum_of_squares(degree: int) -> str:
    draw = Draw(f"squares {degree}", 6)
    return f"curve({draw.in_x_and_y(degree)}^2 + {draw.in_x_and_y(degree)}^2)"


def over_denominators(draw: Draw, numerators: list[str], degree: int, count: int) -> str:
    """Two coordinates over no denominator, a common one, or one each."""
    denominators = [draw.in_t(degree) for _ in range(count)] or ["1"]
    return f"{numerators[0]}/{denominators[0]}, {numerators[1]}/{denominators[-1]}"


def rational(degree: int, denominators: int = 1, bits: int = 8) -> str:
    draw = Draw(f"rational {degree} {denominators}", bits)
    return f"param({over_denominators(draw, [draw.in_t(degree), draw.in_t(degree)], degree, denominators)})"


def hyperelliptic(genus: int, degree: int, odd_degree: int = 1, denominators: int = 1) -> str:
    """Each numerator is a polynomial of `degree`, plus s times one of `odd_degree`."""
    draw = Draw(f"hyperelliptic {genus} {degree} {odd_degree} {denominators}", 5)
    numerators = [f"({draw.in_t(degree)} + s*{draw.in_t(odd_degree)})" for _ in range(2)]
    coordinates = over_denominators(draw, numerators, degree, denominators)
    # With a positive constant term the curve has real points.
    return f"hyperelliptic(s^2 = 17 + t*{draw.in_t(2 * genus + 1)}, {coordinates})"


def chebyshev(degree: int, variable: str) -> str:
    low, high = [1], [0, 1]
    for _ in range(degree):
        low, high = high, [2 * a - b for a, b in zip([0, *high], [*low, 0, 0], strict=True)]
    return "(" + " + ".join(f"{c}*{variable}^{i}" for i, c in enumerate(low) if c) + ")"


def wave(degree: int) -> str:
    """A seeded sum of products of Chebyshev polynomials, which has many ovals in the unit square."""
    draw = Draw(f"wave {degree}", 7)
    rows = (
        f"{chebyshev(i, 'x')}*{draw.combination(chebyshev(j, 'y') for j in range(degree + 1 - i))}"
        for i in range(degree + 1)
    )
    return f"curve({' + '.join(rows)})"


def lemniscate(steps: int, added: tuple[str, str] = ("x", "y"), level: int = 4) -> str:
    """Where the squared modulus is `level`, after `steps` times squaring z = x + iy and adding a number."""
    lines = ["a0 = x; b0 = y"]
    lines += [f"a{k + 1} = a{k}^2 - b{k}^2 + {added[0]}; b{k + 1} = 2*a{k}*b{k} + {added[1]}" for k in range(steps)]
    return "\n".join([*lines, f"a{steps}^2 + b{steps}^2 = {level}"])


def spirograph(fixed: int, rolling: int, pen: int) -> str:
    arm = fixed - rolling
    x, y = f"{arm}cos(t) + {pen}cos({arm}t/{rolling})", f"{arm}sin(t) - {pen}sin({arm}t/{rolling})"
    return f"param({x}, {y}, t = 0..{2 * rolling}pi)"


def circle_grid(columns: int, rows: int) -> str:
    circles = (f"((x - {i})^2 + (y - {j})^2 - 2/5)" for i in range(columns) for j in range(rows))
    return f"curve({'*'.join(circles)})"


def circles(count: int) -> str:
    """In a square whose area grows with their number, so that each meets a few others."""
    draw, side = random.Random(f"circles {count}"), round(200 * count**0.5)

    def circle() -> str:
        return f"(x - {draw.randrange(side)})^2 + (y - {draw.randrange(side)})^2 = {draw.randrange(60, 160)}^2"

    return f"union({', '.join(circle() for _ in range(count))})"


def lines(count: int) -> str:
    draw = Draw(f"lines {count}", 7)
    return f"curve({'*'.join(draw.in_x_and_y(1) for _ in range(count))})"


def spline(count: int, advances: bool) -> str:
    """A clamped cubic spline. Its control points move on to the right, or stay in one square."""
    draw = random.Random(f"spline {count} {advances}")
    points = [
        (20 * k + draw.randrange(15) if advances else draw.randrange(100), draw.randrange(100)) for k in range(count)
    ]
    knots = [0] * 3 + list(range(count - 2)) + [count - 3] * 3
    return f"nurbs({points}, {[1] * count}, {knots})"
