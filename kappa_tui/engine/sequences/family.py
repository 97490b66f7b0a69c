"""What can be proved about the roots of x^N + x − 1 without finding them all.

Write a root as x = r·e^(iθ). The equation x^N = 1 − x splits into one for sizes and one for angles.

Sizes. r^N = |1 − x| is the same as h(r) = 4·sin²(θ/2), where h(r) = r^(2N−1) − r + 2 − 1/r. Since
h′(r) = (2N − 1)·r^(2N−2) − 1 + 1/r² is positive, h rises from −∞ to ∞, and h(1) = 1. So each θ has
one r, these points form a smooth closed curve, and r < 1 exactly where |θ| < π/3.

Angles. A point of that curve is a root when φ = Nθ − arg(1 − x) is a multiple of 2π. φ is the
imaginary part of N·log x − log(1 − x), whose real part is 0 all along the curve. That function's
derivative vanishes only at x = N/(N − 1), which is off the curve, as θ = 0 has r < 1. So φ is
strictly monotonic in θ. It is 0 at θ = 0, (N + 1)·π/3 at θ = π/3, and Nπ at θ = π. The roots with
θ ≥ 0 are therefore one x_k for each k from 0 to N/2, where φ = 2πk. The others are their
conjugates, and x_0 is δ.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from flint import arb, ctx

ROUNDS_AT_ONCE_FROM = 60
"""From this N on, the roots outside the unit circle add less than ½ to each D_n with n ≥ 0.

A root adds 1/((N − (N − 1)x)·x^n). For r > 1 that is at most 1/(2(N − 1)·sin(θ/2)) in modulus,
because |N − (N − 1)x|² = (N − (N − 1)r)² + 4N(N − 1)·r·sin²(θ/2). So with its conjugate, x_k adds
at most f(θ_k)/(N − 1), where f(θ) = 1/sin(θ/2) falls as θ rises to π.

The roots outside have 6k > N + 1 and θ_k > π/3, so the first two have f < 2. Also
θ_k ≥ t_k = (2k − 1)·π/N, as arg(1 − x_k) > −π. From the third on, t_(k−1) > π/3, and the t_k are
2π/N apart. So their f(t_k) add up to at most N/2π times the integral of f from π/3 to π, which is
N·log(2 + √3)/π < 0.42·N. The total, (4 + 0.42·N)/(N − 1), is below ½ for N ≥ 57.
"""


def roots_inside(order: int) -> int:
    """Count the roots of x^N + x − 1 with |x| < 1, for N = `order`.

    They are the x_k with 2πk < (N + 1)·π/3, which means 6k ≤ N, and their conjugates.

    >>> [roots_inside(order) for order in (2, 5, 6, 12)]
    [1, 1, 3, 5]
    """
    return 2 * (order // 6) + 1


def approximate_delta(order: int) -> float:
    """Return δ as a float, with no bound on its error.

    x^N + x − 1 is convex and rising for x > 0, so Newton's steps from 1 fall until they reach δ.
    """
    x = 1.0
    while (lower := x - (x**order + x - 1) / (order * x ** (order - 1) + 1)) < x:
        x = lower
    return x


def enclose_delta(order: int, bits: int) -> arb:
    """Return a ball that holds δ, with a radius of at most about 2^−`bits`.

    For x > 0 the slope of x^N + x − 1 is above 1. So a positive x is no further from δ than the
    polynomial's value at x is from 0.
    """
    x = arb(approximate_delta(order))
    # That value is up to N times the error of x, and 32 more bits cover the rounding.
    with ctx.workprec(bits + order.bit_length() + 32):
        while not abs(value := x**order + x - 1) < arb(2) ** -bits:
            x = (x - value / (order * x ** (order - 1) + 1)).mid()
        return x + arb(0, value.abs_upper())
