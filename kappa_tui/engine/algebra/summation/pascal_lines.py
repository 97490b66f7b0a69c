"""The rule of a weighted sum over a whole line of Pascal's triangle.

Let G(u, v) be C(u + v, u) if u and v are both 0 or more, and 0 at all other integer points. So u
and v are the distances from the triangle's two edges. Fix d, f ≥ 1, and weights h(j) that the
annihilator W(x) = Σ W_i·x^i, of order r, turns into 0 at every integer j. Put

    H(u, v) = Σ_j h(j)·G(u + d·j, v − f·j).

Finitely many terms are not 0. All the points of that line have the same level, f·u + d·v.

Lemma. Take a step (a, b) that raises the level. Let R(X) = Σ W_i·X^(d(r−i))·(1 − X)^(f·i), and let
its degree be r·max(d, f) − z. Let A be the characteristic polynomial of X^a·(1 − X)^b modulo R.
Then A annihilates the sequence m ↦ H(u + a·m, v + b·m), from the level z·min(d, f) on.

Proof. Let X lower u by one, and Y lower v by one. H has two relations.

1. By Pascal's rule, 1 − X − Y turns G into 0 except at (0, 0). So it turns H into 0 at each point
   whose level is not 0.
2. Moving H by (d, −f) only shifts the weights. So K = Σ W_i·X^(d(r−i))·Y^(f·i) turns H into 0
   everywhere.

R(X) is K(X, 1 − X). It is not 0 at 0 or at 1, so a and b may be negative, and A(0) is not 0.

One step back in m is X^a·Y^b. Let F be A(X^a·Y^b), times a monomial that clears negative powers.
By the Cayley–Hamilton theorem, F(X, 1 − X) = C(X)·R(X) for some C. So F = C·K + B·(1 − X − Y) for
some B, and F turns H into 0 at each point from which B does not reach the level 0.

It remains to say how far B reaches. By symmetry, let d ≥ f. Let the depth of a polynomial be the
most by which one of its monomials lowers the level: X has depth f, and Y has depth d. Putting
1 − X for Y adds no depth, K has depth r·d·f, and R has z·f less. So C·K is at most z·f deeper than
F, and B at most z·f − d. The deepest monomial of F gives the earliest term that A uses. If the
level of that term is at least z·f, then B stays above the level 0. ∎
"""

from typing import NamedTuple

from flint import fmpq_mat, fmpq_poly

from kappa_tui.engine.basics.work_budget import STEP, spend
from kappa_tui.engine.sequences import annihilators

_MAX_LINE_ORDER = 200
"""The highest degree of R. The characteristic polynomial is that of a matrix of this size."""
_X = fmpq_poly([0, 1])


class LineRule(NamedTuple):
    """An annihilator of the sums over parallel lines, and the level from which it holds."""

    annihilator: fmpq_poly
    least_level: int


def line_rule(weights: fmpq_poly, d: int, f: int, a: int, b: int) -> LineRule:
    """Return the rule of the lemma above. `weights` is the annihilator W.

    For Σ C(n − k, k), u is k and v is n − 2k, and the rule is that of the Fibonacci numbers:

    >>> line_rule(annihilators.OF_CONSTANT, d=1, f=2, a=0, b=1).annihilator.coeffs()
    [1, -1, -1]
    """
    order = weights.degree()
    full_degree = order * max(d, f)
    annihilators.check_bound(full_degree, _MAX_LINE_ORDER)
    relation = fmpq_poly()
    for i, coefficient in enumerate(weights.coeffs()):
        relation += coefficient * _X ** (d * (order - i)) * (1 - _X) ** (f * i)
    least_level = (full_degree - relation.degree()) * min(d, f)
    if relation.degree() == 0:
        return LineRule(annihilators.OF_ZERO, least_level)
    step_back = _power(_X, a, relation) * _power(1 - _X, b, relation) % relation
    annihilator = _characteristic_polynomial(step_back, relation)
    return LineRule(annihilators.normalised(annihilator), least_level)


def _power(base: fmpq_poly, exponent: int, modulus: fmpq_poly) -> fmpq_poly:
    """Return base^exponent modulo a polynomial that has no factor in common with the base."""
    if exponent < 0:
        _, base, _ = base.xgcd(modulus)
    spend(STEP * abs(exponent))
    power = fmpq_poly([1])
    for _ in range(abs(exponent)):
        spend(annihilators.cost(power))
        power = power * base % modulus
    return power


def _characteristic_polynomial(element: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """Return that of multiplying by `element`, as a linear map on the remainders by `modulus`."""
    size = modulus.degree()
    spend(size**2 * (STEP + annihilators.cost(element) // 16))
    rows = []
    for _ in range(size):
        rows.append([element[i] for i in range(size)])
        element = element * _X % modulus
    return fmpq_mat(rows).charpoly()
