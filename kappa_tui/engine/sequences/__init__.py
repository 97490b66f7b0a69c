"""C-finite sequences: their rules, generating functions, characteristic roots and sizes.

A sequence is C-finite if it obeys a linear rule with constant coefficients. "The paper" is Bengt
Månsson's *An Algorithm for Calculating Terms of a Number Sequence using an Auxiliary Sequence*,
whose method kappa_tui/docs/mathematics.md explains. The whole engine uses this notation:

- A rule of order N is a_n = Σ A_u a_{n−u}, for u from 1 to N. Here u is a lag, and A_u its weight.
- The initial values are α_0 … α_{N−1}. The offset is the index of α_0, and the distance of a_n is
  n − offset.
- The generating function is Σ a_{offset+m} x^m = P(x)/Q(x), and Q(x) = 1 − Σ A_u x^u is called the
  annihilator. In code, `top` and `bottom` are the numerator and denominator of such a fraction.
- A sequence is in lowest terms if P and Q are coprime, so that it obeys no rule of a lower order.
- The characteristic roots are the reciprocals of the roots of Q.
- D_n is the coefficient of x^n in 1/Q, and the auxiliary sequence is κ_n = D_{n−1}.
- δ is a root of Q, and ε = 1/δ. As operators, they move one step back and one step forward.
- The paper's rule is a_n = a_{n−1} + a_{n−N}. In code it is called lagged, as in "lagged Fibonacci
  sequence". The paper's family is that rule for every N.
- M is a modulus. A ball is a midpoint with an error bound, as in FLINT's types `arb` and `acb`.

Unless a docstring says otherwise, the arguments in this package and in `methods` assume that:

- A polynomial's coefficients are listed from x⁰ up, and a rule's weights from A_1 on.
- A_N ≠ 0. So Q has the degree N, and the rule can be solved for a_{n−N} and run backwards.
- Q(0) = 1. So 0 is not a root, and P/Q has a power series.
- P has a degree below N. First terms that break the rule are kept apart, in `starts`.
- The rule adds, and does not multiply.

Start at `recurrence` and `generating`.
"""
