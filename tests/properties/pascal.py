"""Random sums along a line of Pascal's triangle. Many stop short or run too far, on purpose."""


def _weight(draw):
    of_k, of_both = draw.over("k"), draw.over(f"(n + ({draw.integer(-2, 1)})*k)")
    return draw.one_of(
        "1",
        "1",
        "(-1)^k",
        lambda: f"({draw.nonzero()})^k",
        lambda: f"2^(n - {draw.integer(1, 3)}k)",
        lambda: f"(n*k + ({draw.integer()}))",
        "(-1)^(floor(n/2) + k)",
        "a(k)",
        "a(n - k)",
        "F(2n - 3k)",
        "0^k",
        of_k.summand,
        of_both.simple,
        of_both.periodic,
    )


def _limits(draw, u, v):
    """Return limits near the edges u = 0 and v = 0. Each is (a, b, c), for a·n + b·k + c."""
    (low_n, low_k, low_c), (high_n, high_k, high_c) = (u, v) if u[1] > 0 else (v, u)
    low = f"ceiling(-(({low_n})*n + ({low_c}))/({low_k}))"
    high = f"floor((({high_n})*n + ({high_c}))/({-high_k}))"
    low = draw.one_of(low, low, f"{low} + ({draw.integer(-2, 7)})", "0", "1")
    high = draw.one_of(high, high, f"{high} + ({draw.integer(-7, 2)})", "n", "floor(n/2)")
    return f"k = {low}..{high}"


def _text(form):
    return "(({})*n + ({})*k + ({}))".format(*form)


def _line(draw):
    """Return the distances u and v from the two edges. As k rises, one rises and one falls."""
    while True:
        u = draw.one_of(0, 0, 0, 1, -1), draw.one_of(1, 1, 2, 3), draw.one_of(0, draw.integer)
        v = draw.one_of(1, 1, 1, 2, 0), -draw.one_of(1, 1, 2, 3), draw.one_of(0, draw.integer)
        if u[1] * v[0] - v[1] * u[0] > 0:
            return draw.one_of((u, v), (v, u))


def _straight(draw):
    u, v = _line(draw)
    binomial = f"binomial({_text(u)} + {_text(v)}, {_text(u)})"
    return f"sum({binomial}*({_weight(draw)}), {_limits(draw, u, v)})"


def _with_floors(draw):
    u, v = _line(draw)
    first, second = (f"floor({_text(form)}/{draw.one_of(1, 1, 2, 2, 3)})" for form in (u, v))
    top = draw.one_of(f"{first} + {second}", f"{first} + {second} + (k mod 2)")
    return f"sum(binomial({top}, {first})*({_weight(draw)}), {_limits(draw, u, v)})"


def _with_ratio(draw):
    u, v = _line(draw)
    first, second = _text(u), _text(v)
    s, t, divisor = draw.one_of(
        (first, second, f"{first} + {second}"),
        (f"{first} + 1", second, f"2*{first} + 2"),
        (first, f"{second} + 1", f"-{second} - 1"),
    )
    numerator = f"({draw.integer()})*({s}) + {draw.integer(1)}*({t}) + {draw.one_of(0, 0, 0, 1)}"
    body = f"({numerator})/({divisor})*binomial({first} + {second}, {first})*({_weight(draw)})"
    return f"sum({body}, {_limits(draw, u, v)})"


def _with_halves(draw):
    """The upper argument is a half where n + k is odd, and the weight may or may not be 0 there."""
    top = f"(n + ({draw.one_of(1, 1, -1)})*k + {draw.integer(0, 2)})/2"
    parity = f"(1 + (-1)^(n - k + {draw.integer(0, 1)}))"
    limits = f"k = {draw.integer(0, 1)}..n + ({draw.integer(-1, 2)})"
    return f"sum(binomial({top}, k)*{parity}*({_weight(draw)}), {limits})"


GENERATORS = {
    "straight": _straight,
    "floors": _with_floors,
    "ratio": _with_ratio,
    "halves": _with_halves,
}
