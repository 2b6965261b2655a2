"""An equation for a sequence, and its forms for SymPy, LaTeX and JSON."""

from __future__ import annotations

from typing import Any, Literal

from .terms import Terms

Kind = Literal["recurrence", "ode", "rational"]

# A notebook takes many seconds to typeset a longer formula, and nobody could read it.
LONGEST_FORMULA = 10_000


class Equation:
    """A linear equation with polynomial coefficients, from `guess` or `prove`.

    `print` shows it with its evidence, and a notebook shows it as a formula.

    Attributes:
        kind: A "recurrence", an "ode" for f(x) = Sum a(n) x^n, or a "rational" generating function.
        is_proved: True if it comes from `prove`. Anything else is a conjecture.
        order: The greatest shift, or the highest derivative.
        degree: The greatest degree of a coefficient.
        coefficients: Row i, entry j multiplies n^j a(n+i), or x^j f^(i)(x) in an "ode". The sum is zero.
        valid_from: The least n for which it holds.
        initial_terms: The first terms, enough to unroll the others.
        modulus: The prime, if it holds only modulo one.
        certificate: The proof as JSON text, if `prove` was asked for it.
    """

    def __init__(self, found: dict[str, Any]) -> None:
        self._found = found
        self.kind: Kind = found["kind"]
        self.is_proved: bool = found["is_proved"]
        self.order: int = found["order"]
        self.degree: int = found["degree"]
        self.coefficients: list[list[int]] = found["coefficients"]
        self.valid_from: int = found["valid_from"]
        self.modulus: int | None = found["modulus"]
        self.certificate: str | None = found["certificate"]
        self.initial_terms = Terms(enumerate(found["initial"], found["offset"]))
        self.initial_terms.modulus = self.modulus

    def to_sympy(self) -> Any:
        """The left side, which is zero, in `Function("a")` and `Symbol("n")`, or in f and x for an "ode".

        For the kind "rational" it is the generating function itself. `sympy.sympify` gives the same.
        """
        import sympy

        variable = sympy.Symbol("n" if self.kind == "recurrence" else "x")

        def polynomial(row: list[int]) -> Any:
            return sympy.Add(*(sympy.Integer(c) * variable**j for j, c in enumerate(row)))

        def unknown(i: int) -> Any:
            if self.kind == "ode":
                return sympy.Function("f")(variable).diff(variable, i)
            return sympy.Function("a")(variable + i)

        if self.kind == "rational":
            power, numerator, denominator = self._found["fraction"]
            return variable**power * polynomial(numerator) / polynomial(denominator)
        return sympy.Add(*(polynomial(row) * unknown(i) for i, row in enumerate(self.coefficients)))

    def to_latex(self) -> str:
        """The equation for math mode."""
        modulo = "" if self.modulus is None else rf" \pmod{{{self.modulus}}}"
        return f"{self._found['latex']}{modulo}"

    def to_json(self) -> str:
        """The text that `enumerant extend` and `enumerant check` read."""
        return str(self._found["json"])

    _sympy_ = to_sympy
    # Sage's `show` and `latex` look for this name.
    _latex_ = to_latex

    def _repr_latex_(self) -> str | None:
        formula = self.to_latex()
        if len(formula) > LONGEST_FORMULA:
            return None
        label = "Proved" if self.is_proved else "Conjecture"
        start = rf" \quad (n \ge {self.valid_from})" if self.kind == "recurrence" else ""
        return rf"$\displaystyle \text{{{label}:}} \quad {formula}{start}$"

    def __str__(self) -> str:
        return str(self._found["text"])

    def __repr__(self) -> str:
        return f"<{self._found['headline']}>"
