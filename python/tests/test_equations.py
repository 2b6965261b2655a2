"""`guess`, `prove`, and the forms of an equation."""

import json
import math
import pickle
from fractions import Fraction
from itertools import count

import pytest
import sympy

import enumerant

CATALAN = [math.comb(2 * n, n) // (n + 1) for n in range(30)]
a, f = sympy.Function("a"), sympy.Function("f")
n, x = sympy.symbols("n x")


def test_a_recurrence_and_its_forms():
    equation = enumerant.guess(CATALAN)
    assert (equation.order, equation.degree, equation.coefficients) == (1, 1, [[-2, -4], [2, 1]])
    assert (equation.kind, equation.is_proved, equation.initial_terms) == ("recurrence", False, {0: 1})
    assert equation.to_sympy() == sympy.sympify(equation) == (-4 * n - 2) * a(n) + (n + 2) * a(n + 1)
    assert equation._repr_latex_() == (
        r"$\displaystyle \text{Conjecture:} \quad -2 (2 n+1) a(n) + (n+2) a(n+1) = 0 \quad (n \ge 0)$"
    )
    assert str(equation).startswith("Conjecture: a recurrence of order 1")
    assert pickle.loads(pickle.dumps(equation)).coefficients == equation.coefficients


def test_the_other_kinds_in_sympy():
    ode = enumerant.guess([math.comb(2 * k, k) for k in range(20)], kind="ode").to_sympy()
    assert ode.has(f(x).diff(x))
    assert sympy.simplify(ode.subs(f(x), 1 / sympy.sqrt(1 - 4 * x)).doit()) == 0
    fibonacci = enumerant.guess([sympy.fibonacci(k) for k in range(1, 20)], kind="rational", offset=1)
    assert fibonacci.to_sympy() == x / (1 - x - x**2)


@pytest.mark.parametrize("ratio", [3, -3, 128, -128, 255, -(2**64), 2**63, -(10**5000)], ids=range(8))
def test_integers_of_any_size_and_sign_go_in_and_come_out(ratio):
    equation = enumerant.guess([ratio**k for k in range(12)])
    assert equation.coefficients == [[-ratio], [1]]
    assert equation.to_sympy().coeff(a(n)) == -ratio


def test_a_huge_formula_is_not_typeset():
    assert enumerant.guess([10 ** (11000 * k) for k in range(9)])._repr_latex_() is None


def test_a_dict_gives_the_indices_in_any_order():
    squares = {k: k * k for k in range(12, 0, -1)}
    assert enumerant.guess(squares).coefficients == enumerant.guess(sorted(squares.values()), offset=1).coefficients


def test_residues_bring_their_modulus():
    residues = enumerant.count("A002896", 60, modulus=1000003)
    equation = enumerant.guess(residues)
    assert (equation.modulus, equation.order) == (1000003, 2)
    assert equation.to_latex().endswith(r"\pmod{1000003}")
    with pytest.raises(enumerant.InputError, match="modulo 1000003, not 101"):
        enumerant.guess(residues, modulus=101)


@pytest.mark.parametrize(
    ("terms", "options", "kind", "cause"),
    [
        ([], {}, enumerant.InputError, "there are no terms"),
        ([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37], {}, enumerant.NoAnswerError, "recurrence"),
        (CATALAN, {"degree": 0}, enumerant.NoAnswerError, "recurrence"),
        (CATALAN, {"kind": "algebraic"}, enumerant.InputError, "the kinds are"),
        (CATALAN, {"offset": 10**30}, enumerant.InputError, "offset is past the limit"),
        ({0: 1, 2: 2}, {}, enumerant.InputError, r"a\(1\) is missing"),
        ({1: 1, 2: 2}, {"offset": 0}, enumerant.InputError, "offset is for lists"),
        ([1, 2.0], {}, TypeError, r"a\(1\) must be an integer"),
        ([1, Fraction(1, 2)], {}, TypeError, r"a\(1\) must be an integer"),
        ("b000108.txt", {}, TypeError, "read_bfile"),
        (count(), {}, enumerant.TooLargeError, "at most 1000000 terms"),
    ],
)
def test_bad_terms_are_refused_with_the_cause(terms, options, kind, cause):
    with pytest.raises(kind, match=cause):
        enumerant.guess(terms, **options)


def test_a_proof_is_the_guess_and_the_command_reads_it(command, tmp_path):
    proved = enumerant.prove("A172556", certificate=True, threads=1)
    assert proved.is_proved
    assert r"\text{Proved:}" in proved._repr_latex_()
    assert proved.coefficients == enumerant.guess(enumerant.count("A172556", 80)).coefficients
    (tmp_path / "saved.json").write_text(proved.to_json())
    assert command("extend --to 30", tmp_path / "saved.json").stdout.endswith(
        command("count A172556 --from 30 --to 30").stdout
    )
    command("prove A172556 --certificate", tmp_path / "proof.json")
    assert json.loads(proved.certificate) == json.loads((tmp_path / "proof.json").read_text())
