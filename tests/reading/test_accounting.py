"""The reader leaves nothing in a definition unaccounted for.

Each test edits an accepted definition, and expects the edit to be noticed: the sequences differ,
the text is refused, or there is a new note. The templates mark their numbers with a letter:

V   a value or coefficient, drawn at random
K   a count of terms to print, as in Table[…, {n, 0, 30}] or O(x^30)

A count is no part of a sequence, which has no end. So it is held to the opposite: changing it must
change nothing at all. Any other digits in a template are indices, limits or exponents, and are
changed like values. A number is only ever raised, and each range starts right after the values
that it needs. A lower limit that is lowered can rightly change nothing, where the rule holds there
too, and the last test shows that such a range is still checked.

KAPPA_TEST_SCALE multiplies the number of examples.
"""

import os
import re
from dataclasses import dataclass

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kappa_tui.engine import KappaError
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import named_sequences, read_definition

SCALE = int(os.environ.get("KAPPA_TEST_SCALE", "1"))
VALUES, STRAYS = [5, 7, 11, 13], ["32", "500"]
"""No stray number is 1 modulo a value, so that it cannot vanish from a remainder as a factor."""
ALPHA = " --alpha "
"""What follows this in a template is given apart, as labelled values."""

SECOND_ORDER_RULES = [
    "a(n) = V*a(n-1) + V*a(n-2)",
    "a[n] = -Va[n-1] - Va[n-2] - V",
    "a_n = Va_{n-1} + Va_{n-2} + Vn",
    "aₙ = Vaₙ₋₁ + Vaₙ₋₂",
    "a(n) - V a(n-1) = a(n-2) + n*V^n",
    "a(n) = r*a(n-1) + V.Va(n-2), r = V",
    "a(n) = a(n-1) + V% of a(n-2)",
    "a(n) = V*a(n-1)*a(n-2)^2",
    r"a_n = \frac{V}{V} a_{n-1} + \sum_{k=1}^{2} a_{n-k}",
]
RANGES = ["", "", " for n > 1", " (n >= 2)", ", n = 2, 3, ..."]
STARTS = [
    ", a(0) = V, a(1) = V",
    "; a(0) = a(1) = V.",
    " with a(0) = V and a(1) = -V",
    ", a(0), a(1) = V, V",
    "\na(0..1) = V,V",
    ", a(k) = k + V for k = 0..1",
    " starting V, V",
    ", initial values: V,V, ...",
    "; V, V",
    ", a(0) = V,000, a(1) = V/V",
    ALPHA + "{a(0): V, a(1): V}",
    ALPHA + "a(0) = V, a(1) = V",
]
WHOLE_TEXTS = [
    "Fn = VFn-1 + Fn-2, F0 = V, F1 = V",
    "x_k = Vx_k-1 + x_k-2, x_0 = V, x_1 = V",
    "F(n+2) = V F(n+1) + F(n), starting V, V, offset 1",
    "a(n) = a(n-1) + ... + a(n-5), a(1) = ... = a(5) = V",
    "a(n+1) = a(n) + a(n-2) + ... + a(n-6), starting 1, 2, ..., 7",
    "p(n) = Vp(n-1) + p(n-2), p(0) = V, p(3) = V",
    "For n > 0, a(n) = Va(n-1) + V; a(0) = V",
    "a(n) = Va(n-1), starting V, V, V",
    "a(n) = -V if n < 2, else Va(n-1) + n",
    "a(n) = if(n < 2, -V, Va(n-1) + n)",
    "a(n) = if(n > 3, V, -binomial(3, n))",
    "a(n) = Vn if n is even, otherwise n + V",
    "a(n) = Va(n-1) + b(n-1), b(n) = Va(n-1), a(0) = V, b(0) = V",
    "a(n) = Va(n-1) + a(n-2) if n is even, else a(n-1) + V, a(0) = V, a(1) = V",
    "a(n) = (V + (-1)^n)a(n-1) + V*(n mod 3), a(0) = V",
    "a(2n) = Va(2n-1) + n, a(2n+1) = a(2n) + V, a(0) = V",
    "a(n) = V + sum(V^(n-k)*a(k), k = 0..n-1), a(0) = V",
    "y[n] - Vy[n-1] = if(n >= 2, V, 0), y[0] = V",
    "E.g.f.: (V + x^2)*exp(Vx)*cos(Vx) + V",
    "a(n) = m(n)^2 + V, where m(n) = Vm(n-1) + V, m(0) = V",
    "x(n+1) = (Vx(n) + V) mod 101, x(0) = V",
    "y[n] = Vy[n-1] + V*u[n-2] + delta[n-4], y[0] = V",
    "G.f.: V/(1-x)^3",
    "G.f.: A(x) = (V + x^2 + x^4 + ... + x^8)/(1 - Vx)",
    "Expansion of V/(1 - x - Vx^3) in powers of x.",
    "a(n) = V((1+sqrt(2))^n + (1-sqrt(2))^n)/2",
    "a(n) = floor(n^2/V) + (n mod V) + binomial(n, 2)",
    "a(n) = V cos(pi*n/3) + |n - V| + V*Fibonacci(2n)",
    "a(n) = sum(V + k^2, k = 0..n) + (n + V choose 2)",
    "V, 0, V",
    "signature (V, V), starting V, V",
    "repeat [V, V, 1]",
    "Period 3: repeat V, V, 1 (offset 1)",
    "3. Solve h_n = Vh_{n-1} + V, h_0 = V. Find h_5.",
    "%F A000045 a(n) = Va(n-1), a(0) = V. - _A Name_, Jan 1 2000",
    "a(n) = Va(n-1) # 2 lines\na(0) = V",
    r"$a_n = \binom{n}{2} + \lfloor n/V \rfloor + \sqrt{4}$ \tag{1}",
    r"a_n = \begin{cases} -V & n = 0 \\ Va_{n-1} + V & \text{otherwise} \end{cases}",
    r"\begin{align} a_0 &= V \\ a_n &= Va_{n-1} + V \end{align}",
    "RSolve[{a[n] == V a[n-1] + V, a[0] == V}, a[n], n]",
    "RecurrenceTable[{a[n] == V a[n-1] + 1, a[0] == V}, a, {n, K, K}]",
    "LinearRecurrence[{V, V}, {V, V}, K] (* 2 values *)",
    "Join[{V}, LinearRecurrence[{V}, {V}, K]]",
    "Table[V^n + Mod[n, V], {n, 0, K}]",
    "Series[V/(1 - V x), {x, 0, K}]",
    "Rest[CoefficientList[Series[x/(1 - V x), {x, 0, K}], x, K]]",
    "a[0] = V; a[n_] := a[n] = V a[n-1] + 1; Table[a[n], {n, K, K}]",
    "rsolve({f(n) = V*f(n-1) + V, f(0) = V}, f(n));",
    "seq(V*n + iquo(n, V), n = 1..K);",
    "a := n -> V*n^2: seq(a(n), n = K..K);",
    "series(V/(1 - V*x), x = 0, K)",
    "solve_rec(a[n] = V*a[n-1], a[n], a[0] = V);",
    "makelist(V*n + V, n, 0, K);",
    "taylor(V/(1 - V*x), x, 0, K)",
    "rsolve(Eq(y(n), V*y(n-1) + n**2), y(n), {y(0): V})",
    "rsolve(y(n+2) - V*y(n+1) - y(n), y(n), [V, V])",
    "concat(0, Vec(x/(1 - V*x) + O(x^K), K))",
    r"vector(K, n, n%V + n\V)",
]
templates = st.sampled_from(WHOLE_TEXTS) | st.builds(
    lambda *pieces: "".join(pieces), *map(st.sampled_from, (SECOND_ORDER_RULES, RANGES, STARTS))
)


@dataclass
class Text:
    """A definition, cut into numbers, words, spaces and signs."""

    pieces: list[str]
    counts: list[int]
    """The positions of the pieces that are counts of terms to print."""

    def __repr__(self):
        return repr("".join(self.pieces))

    def with_piece(self, at, piece):
        return "".join([*self.pieces[:at], piece, *self.pieces[at + 1 :]])


@st.composite
def texts(draw):
    pattern = (
        rf"{ALPHA}|\\(?:begin|end|text)\{{\w+\}}|G\.f\.|Vec|V|K|[0-9]+|\\?[a-zA-JL-UW-Z]+|\.+|.|\n"
    )
    marked = re.findall(pattern, draw(templates))
    drawn = {"V": st.sampled_from(VALUES), "K": st.integers(10, 40)}
    pieces = [str(draw(drawn[piece])) if piece in drawn else piece for piece in marked]
    return Text(pieces, [at for at, piece in enumerate(marked) if piece == "K"])


def outcome(text):
    """Return the sequences with their first index, and the notes."""
    rule, _, labelled = text.partition(ALPHA)
    reading = read_definition(rule, Given(), labelled or None)
    definition = reading.definition
    return (definition.offset, list(named_sequences(definition).values())), set(reading.notes)


def is_noticed(text, edited):
    sequences, notes = outcome("".join(text.pieces))
    try:
        edited_sequences, edited_notes = outcome(edited)
    except KappaError:
        return True
    return edited_sequences != sequences or bool(edited_notes - notes)


@settings(max_examples=130 * SCALE)
@given(texts(), st.data())
def test_a_changed_number_is_noticed(text, data):
    numbers = [at for at, piece in enumerate(text.pieces) if re.fullmatch("[0-9]+", piece)]
    at = data.draw(st.sampled_from(numbers))
    old = text.pieces[at]
    edited = text.with_piece(at, str(int(old) + data.draw(st.integers(1, 3))).zfill(len(old)))
    if at in text.counts:
        assert outcome(edited) == outcome("".join(text.pieces)), edited
    else:
        assert is_noticed(text, edited), edited


@settings(max_examples=130 * SCALE)
@given(
    texts(), st.sampled_from(["", " ", ",", ", ", "; ", ":", " : ", ". ", " & ", "\n"]), st.data()
)
def test_a_stray_number_is_noticed(text, separator, data):
    """Beside a count, a number only makes another count."""
    places = [at for at in range(len(text.pieces)) if not {at, at + 1} & set(text.counts)]
    at = data.draw(st.sampled_from(places))
    stray = data.draw(st.sampled_from(STRAYS))
    edited = text.with_piece(at, f"{text.pieces[at]}{separator}{stray} ")
    assert is_noticed(text, edited), edited


@settings(max_examples=60 * SCALE)
@given(texts(), st.sampled_from([",", ";", ":", " . ", "&", "..."]), st.data())
def test_a_stray_separator_is_noticed(text, separator, data):
    """It is put inside a formula, since between two statements a further one says nothing.

    Nor does LaTeX's &, which only lines formulas up.
    """
    pieces = text.pieces
    places = [
        at
        for at, piece in enumerate(pieces[:-1])
        if piece in "+*/^" or (piece.isdigit() and re.fullmatch("[a-z^*/+]", pieces[at + 1]))
    ]
    aligns = separator == "&" and any(piece.startswith("\\") for piece in pieces)
    if places and not aligns:
        at = data.draw(st.sampled_from(places))
        edited = text.with_piece(at, pieces[at] + separator)
        assert is_noticed(text, edited), edited


def test_a_wider_range_changes_nothing_only_where_the_rule_holds():
    doubling = "a(n) = 2a(n-1) for n > {}, a(0) = {}, a(1) = 2"
    assert outcome(doubling.format(0, 1)) == outcome("a(n) = 2a(n-1), a(0) = 1")
    assert outcome(doubling.format(1, 5))
    with pytest.raises(KappaError, match="contradicts the rule"):
        outcome(doubling.format(0, 5))
