"""Matrices in definitions, columns and claims, against published terms and plain iteration."""

from fractions import Fraction
from random import Random

import pytest
from flint import fmpq_poly

from kappa_tui.engine import term
from kappa_tui.engine.algebra import matrices
from kappa_tui.engine.basics.errors import CheckFailedError, KappaError, LimitError, UndefinedError
from kappa_tui.engine.basics.limits import MAX_MATRIX_SIZE
from kappa_tui.engine.basics.work_budget import work_budget
from kappa_tui.engine.questions import columns
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.questions.proving.verdicts import Status
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.columns.questions import read_any_column, read_column
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from kappa_tui.reading.grammar.tree import ReadLimitError
from kappa_tui.reading.proving.judging import judge

FIBONACCI = [0, 1, 1, 2, 3, 5, 8]
LUCAS = [2, 1, 3, 4, 7, 11, 18]
PERRIN = [3, 0, 2, 3, 2, 5, 5]
Q = r"\begin{pmatrix} 1 & 1 \\ 1 & 0 \end{pmatrix}"
CHAIN = "v(n+1) = [0.6,0.2;0.4,0.8] v(n), v(0) = [100,0]"


def read(text):
    """Read a definition, and check that its stored text is read as the same one."""
    reading = read_definition(text, Given())
    assert read_definition(whole_text(reading.definition), Given()).definition == reading.definition
    return reading


def terms(text, count=7):
    definition = read(text).definition
    return [term(definition.recurrence, definition.offset + k) for k in range(count)]


def written(rows):
    return "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = ([1,1;1,0]^n)[1,2]",
        "a(n) = ([1,1;1,0]^n*[1,0]~)[2]",
        "a(n) = [0,1]*[1,1;1,0]^n*[1,0]~",
        "a(n) = ([1,1;1,0]^(n+1))[2,2]",
        "a(n) = ([0,1;1,-1]^-n)[2,1]",
        "a(n) = M^n[1,2], M = [1 1\n1 0]",
        f"a_n = (M^n)_{{1,2}}, M = {Q}",
        f"a_n = M^{{n}}_{{21}}, M = {Q}",
        r"a_n = (A^n)_{1,2}, A = \left[\begin{array}{cc} 1 & 1 \\ 1 & 0 \\ \end{array}\right]",
        rf"a_n = \begin{{bmatrix}} 0 & 1 \end{{bmatrix}} {Q}^n (1, 0)^T",
        "a(n) = np.linalg.matrix_power(np.array([[1,1],[1,0]], dtype=object), n)[0,1]",
        "M = np.array([[1,1],\n [1,0]])\nv = np.array([1,0])\na(n) = (matrix_power(M, n) @ v)[-1]",
        "a(n) = (Matrix([[1,1],[1,0]])**n)[0][1]",
        "a(n) = (Matrix([0,1]).T * Matrix([[1,1],[1,0]])**n * Matrix([1,0]))[0]",
        "a(n) = (Matrix([[1,1],[1,0]])^n)[1,2]",
        "a(n) = (matrix([1,1],[1,0])^^n)[1,2]",
        "a[n_] := MatrixPower[{{1,1},{1,0}}, n][[1,2]]",
        "a[n_] := {0,1}.MatrixPower[{{1,1},{1,0}}, n].{1,0}",
        "Table[MatrixPower[{{1,1},{1,0}}, n, {1,0}][[2]], {n,0,20}]",
        "a(n) = term (1,2) in the 2 X 2 matrix [1,1; 1,0]^n",
        "a(n) = top right entry of [1,1;1,0]^n",
        "Let M = [1,1;1,0]. a(n) = (1,2)-entry of M^n.",
        "[0 1; 1 1]^n [0 1]",
        "a(n) = (PB^nP^{-1})[1,2], P = [0,1;1,0], B = [0,1;1,1]",
        "v(n+1) = [0,1;1,1] v(n), v(0) = [0,1]",
        "v(n+1) = v(n) A, v(0) = [1,0], A = [1,1;1,0], a(n) = v(n)[2]",
        rf"\mathbf{{x}}_{{k+1}} = A\mathbf{{x}}_k, A = {Q}, \vec{{x}}_0 = (0,1)^T",
        "[x(n+1); y(n+1)] = [0,1;1,1] [x(n); y(n)], x(0) = 0, y(0) = 1",
        "X(n+1) = [1,1;1,0] X(n), X(0) = [0,1;1,0]",
    ],
)
def test_each_notation_gives_the_fibonacci_numbers(text):
    assert terms(text) == FIBONACCI


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (rf"a_n = \operatorname{{tr}} M^n, M = {Q}", LUCAS),
        (rf"a_n = \mathrm{{tr}}\left({Q}^{{n}}\right)", LUCAS),
        ("a[n_] := Tr[MatrixPower[{{1,1},{1,0}}, n]]", LUCAS),
        ("a(n) = (Matrix([[1,1],[1,0]])**n).trace()", LUCAS),
        ("a(n) = trace([[0,1,0],[0,0,1],[1,1,0]]^n)", PERRIN),
        ("a(n) = trace(M^n) where M is the 3 X 3 matrix [0 1 0 / 0 0 1 / 1 1 0]", PERRIN),
        ("a(n) = ([1,1;1,0]^(2n))[1,2]", [0, 1, 3, 8, 21, 55, 144]),
        ("a(n) = det([2,1;1,3]^n)", [5**n for n in range(7)]),
        ("a(n) = -det([2,1;1,1]^n - I)", [0, 1, 5, 16, 45, 121, 320]),
        ("a(n) = sum(M^k, k = 0..n)[1,2], M = [1,1;1,0]", [0, 1, 2, 4, 7, 12, 20]),
        ("a(n) = trace(sum([1,1;1,0]^k, k = 0..n))", [2, 3, 6, 10, 17, 28, 46]),
        ("a(n) = ([1,1;1,1]^n)[1,1]", [1, 1, 2, 4, 8, 16, 32]),
        ("a(n) = ([0,1,0;0,0,1;0,0,0]^n)[1,3]", [0, 0, 1, 0, 0, 0, 0]),
        ("a(n) = ([1 -1; 0 p]^n)[1,2], p = 2", [1 - 2**n for n in range(7)]),
        ("x(n+1) = A x(n) + b, A = [1,1;1,0], b = [1,2], x(0) = [1,0]", [1, 2, 6, 11, 20, 34, 57]),
        ("v(n) = [1,1;0,1] v(n-1) + [0;n] for n >= 2, v(1) = [0;1]", [0, 1, 4, 10, 20, 35, 56]),
    ],
)
def test_traces_determinants_and_singular_matrices(text, expected):
    assert terms(text) == expected


def test_a_vector_under_a_rule_is_that_of_plain_iteration():
    random = Random(23)
    for _ in range(12):
        size = random.randint(2, 4)
        *matrix, added, vector = (
            [Fraction(random.choice([0, 0, 1, -1, 3]), random.randint(1, 2)) for _ in range(size)]
            for _ in range(size + 2)
        )
        text = f"v(n+1) = {written(matrix)} v(n) + {written([added])}, v(0) = {written([vector])}"
        last = columns.values(read_column(read(text).definition, f"v(n)[{size}]"), 0, None)
        for first in terms(text, 12):
            assert (first, next(last)) == (vector[0], vector[-1]), text
            products = (sum(x * y for x, y in zip(row, vector, strict=True)) for row in matrix)
            vector = [x + y for x, y in zip(products, added, strict=True)]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (r"P = \begin{bmatrix} 0.9 & 0.1 \\ 0.4 & 0.6 \end{bmatrix}", "entry (1, 1) of P^n"),
        ("[0.9, 0.1; 0.4, 0.6]", "ask for (M^n)[1,2]"),
        (CHAIN, "ask for v(n)[2]"),
        ("a(n) = (Matrix([[1,1],[1,0]])**n)[1,1]", "count from 0"),
        ("a(n) = ([[1,1],[1,0]]^n)[0,1]", "count from 0"),
        ("a(n) = ([[1,1],[1,0]]^n)[1,1]", "count from 1"),
        ("a(n) = trace({{1,1},{1,0}}^n)", "not entry by entry"),
        ("a(n) = [1,1;1,0]^n[1,1]", "taken for an entry"),
        ("A = [1,1;1,0], w = [1,2]", "w is not used"),
    ],
)
def test_what_is_assumed_is_noted(text, note):
    assert any(note in each for each in read(text).notes)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a(n) = ([1,1;1]^n)[1,1]", "row 1 has 2, and row 2 has 1"),
        ("a(n) = ([1,,1;1,0]^n)[1,1]", "is empty"),
        ("a(n) = ([1,1,2;1,2,3]^n)[1,1]", "a square matrix is needed"),
        ("a(n) = ([1,1;1,2]^n)[3,1]", "out of range"),
        ("a(n) = ([1,1;1,2]^n)[0,1]", "out of range"),
        ("a(n) = ([1,1;1,2]^n)[1+2,1]", "outside its matrix"),
        ("a(n) = (Matrix([[1,1],[1,0]])**n)[2,0]", "out of range"),
        ("a(n) = ([1,1;1,2]^n)[1]", "needs a row and a column"),
        ("a(n) = ([1,1;1,2]^n*[1,2,3]~)[1]", "cannot be multiplied"),
        ("a(n) = ([1;2]*[1,1;1,2]^n)[1]", "cannot be multiplied"),
        ("a(n) = trace([1,1;1,2]^n + 1)", "the sizes differ"),
        ("a(n) = term (1,2) in the 3 X 3 matrix [1,1;1,0]^n", "which is 2 by 2"),
        ("a(n) = (np.array([[1,1],[1,0]])**n)[0,1]", "raises each entry"),
        ("a[n_] := Tr[{{1,1},{1,0}}^n]", "raises each entry"),
        ("a(n) = trace(matrix_power(A, n)*A), A = np.array([[1,1],[1,0]])", "entry by entry"),
        ("a(n) = trace((np.eye(2) + A)**n), A = [[1,1],[1,0]]", "raises each entry"),
        ("a(n) = trace(np.dot(A, A)**n), A = [[1,1],[1,0]]", "raises each entry"),
        ("a(n) = Tr[(IdentityMatrix[2] + {{1,2},{3,4}})^n]", "raises each entry"),
        ("a(n) = trace(matrix_power(A, n)*A), A = [[1,1],[1,0]]", "entry by entry"),
        ("M = [1,2;3,4], a(n) = det M^n * det M", "put the matrix in brackets"),
        ("a_n = M_{1,2}^n, M = [1,1;1,0]", "or the power of an entry"),
        ("v(n+1) = [1,2;3,4] v(n)", "needs a vector to start from"),
        ("a(n) = ([1,1;1,0]^n)[]", "needs an index"),
        ("a(n) = trace(Mod([1,1;1,0], 7)^n)", "a power of residues"),
        ("v(0) = [1,0], A = [1,2;3,4]", "v has no rule"),
        ("a(n) = trace(M^n)", "is not a matrix"),
        ("a(n) = floor([1,2;3,4]^n)", "where a number is needed"),
        ("a(n) = ([1,1;1,1]^(n-1))[1,1]", "the determinant is 0"),
        (r"\begin{pmatrix} 1 & 2", "is not closed"),
    ],
)
def test_a_mistake_is_named(text, reason):
    with pytest.raises(KappaError) as caught:
        read(text)
    assert reason in str(caught.value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1; 1]", [0, 1, 1, 2]),
        ("[1 1]", [0, 1, 1, 2]),
        ("a(n) = a(n-1) + a(n-4), a(0..3) = [1,2;3,4]", [1, 2, 3, 4]),
        ("LinearRecurrence[{1, 1},\n{2, 1}, 30]", [2, 1, 3, 4]),
        ("a(n) = a(n-1) + a(n-2), [a(0); a(1)] = [2; 1]", [2, 1, 3, 4]),
    ],
)
def test_a_list_of_values_or_coefficients_is_no_matrix(text, expected):
    assert terms(text, 4) == expected


def test_only_an_invertible_matrix_has_negative_powers():
    assert term(read("a(n) = ([2,1;1,3]^n)[1,1]").definition.recurrence, -1) == Fraction(3, 5)
    assert term(read(CHAIN).definition.recurrence, -2) == 450
    steps = [f"v(n+1) = {each} v(n), v(0) = [1;1]" for each in ("[1,1;1,1]", "[1,0;0,0]")]
    for text in ("a(n) = ([1,1;1,1]^n)[1,1]", "a(n) = trace([1,0;0,0]^n)", "[1,0;0,0]", *steps):
        with pytest.raises(UndefinedError):
            term(read(text).definition.recurrence, -1)


def largest(size=MAX_MATRIX_SIZE):
    random = Random(size)
    return written([[random.randint(0, 3) for _ in range(size)] for _ in range(size)])


def test_the_size_is_limited():
    assert read(largest()).definition.recurrence.order == MAX_MATRIX_SIZE
    for text in (largest(MAX_MATRIX_SIZE + 1), "[1,1;1,0] eye(1000000000)", "[1,2;3,4]^(10^9)"):
        with pytest.raises(LimitError):
            read(text)


def test_a_huge_matrix_is_refused_before_any_work():
    for text in (largest(100), "P = " + str([[1] * 100] * 100)):
        with work_budget(0), pytest.raises(ReadLimitError):
            read_definition(text, Given())


@pytest.mark.parametrize("size", [3, MAX_MATRIX_SIZE])
def test_a_wrong_polynomial_is_caught_by_multiplying_out(monkeypatch, size):
    monkeypatch.setattr(matrices, "fmpq_poly", lambda terms: fmpq_poly(terms) + fmpq_poly([0, 1]))
    with pytest.raises(CheckFailedError):
        read(largest(size))


@pytest.mark.parametrize(
    ("definition", "text", "expected"),
    [
        ("[1,1;1,0]", "(M^n)[1,2]", FIBONACCI),
        ("[1,1;1,0]", "trace(M^n) - a(n) + a", LUCAS),
        ("P = [p,1;1,0], p = 1", "[0,1] P^n [1;0]", FIBONACCI),
        ("v(n+1) = [1,1;1,0] v(n), v(0) = [1,0]", "v(n)[2]", FIBONACCI),
        ("v(n+1) = [1,1;1,0] v(n), v(0) = [1,0]", "[2,-1] v_n", LUCAS),
        ("a(n) = n", "trace(B^n), B = [1,1;1,0]", LUCAS),
        ("a(n) = n", "det([a(n), 1; 1, a(n)])", [n * n - 1 for n in range(7)]),
    ],
)
def test_other_entries_are_columns(definition, text, expected):
    values = columns.values(read_column(read(definition).definition, text), 0, None)
    assert [next(values) for _ in expected] == expected


def test_a_matrix_that_changes_with_n_is_iterated(run):
    rule = "--rule 'v(n+1) = [n,1;1,0] v(n), v(0) = [1;0]'"
    assert run(f"term 5 {rule}").out == run(f"term 6 {rule} --of 'v(n)[2]'").out == "30\n"


def test_a_power_with_no_rule_is_multiplied_out():
    assert isinstance(read_any_column(DEFAULT.definition, "([1,1;1,0]^(n^2))[1,2]"), DirectColumn)


@pytest.mark.parametrize(
    ("claim", "statuses"),
    [
        ("[0 1; 1 1]^n [0 1] = [F(n); F(n+1)]", "++"),
        ("[1,1;1,0]^n = [F(n+1),F(n);F(n),F(n-1)]", "++++"),
        ("[1,1;1,0]^n = [F(n+1),F(n);F(n),F(n+1)]", "+++-"),
        ("Q^(n+2) = Q^(n+1) + Q^n where Q = [1,1;1,0]", "++++"),
        ("M^(m+n) = M^m M^n", "++++"),
        ("M^m B^n = B^n M^m where B = [1,1;0,1]", "--+-"),
        ("Let Q = [1,1;1,0]. Then det(Q^n) = (-1)^n for all integers n", "+"),
        ("[1,1;1,0]^(3n) = I (mod 2)", "++++"),
        ("[0,1;0,0]^n = 0 for n >= 2", "++++"),
        ("[0,1;0,0]^n = 0 for n >= 1", "+-++"),
        ("v(n) = M^n [100,0]", "++"),
        ("[1,1] v(n) = 100", "+"),
        ("M = [0.6,0.2;0.4,0.9]", "+++-"),
    ],
)
def test_an_equation_has_a_link_for_each_entry(claim, statuses):
    links = judge(read(CHAIN).definition, claim, None).links
    expected = [Status.PROVED if sign == "+" else Status.REFUTED for sign in statuses]
    assert [link.verdict.status for link in links] == expected


@pytest.mark.parametrize(
    "claim", ["[1,1;1,0]^n > [0,0;0,0]", "[1,1;1,0]^n = [1,2]", "a(n) = a(n), B = [1,1;1,0]"]
)
def test_a_claim_that_makes_no_sense_is_refused(claim):
    with pytest.raises(KappaError):
        judge(DEFAULT.definition, claim, None)
