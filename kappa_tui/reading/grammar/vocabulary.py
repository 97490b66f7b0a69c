"""The built-in functions, constants and sequences, under every name that they go by.

This says only which operation a word stands for. The algebra and direct evaluation each have their
own code for what the operation does.
"""

from enum import Enum
from math import inf

from kappa_tui.engine.sequences.presets import PRESETS, Preset
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.reading.grammar.matrices.nodes import MATRIX_WORDS

CONSTANTS = frozenset(["pi", "phi", "I", "i"])
"""The names of π, the golden ratio and the imaginary unit."""


class Function(Enum):
    """A built-in function: its fewest arguments, its spellings in lower case, and its most.

    The most is left out where it is the same as the fewest.
    """

    SQUARE_ROOT = 1, "sqrt"
    FLOOR = 1, "floor"
    CEILING = 1, "ceiling ceil"
    ROUND_HALF_UP = 1, "round"
    ROUND_HALF_EVEN = 1, "roundeven"
    ROUND_HALF_AWAY = 1, "roundaway"
    ABSOLUTE = 1, "abs"
    FACTORIAL = 1, "factorial"
    COSINE = 1, "cos"
    SINE = 1, "sin"
    IDENTITY = 1, "simplify expand integer"
    MODULO = 2, "mod modp"
    FLOOR_QUOTIENT = 2, "quotient"
    TRUNCATED_REMAINDER = 2, "irem"
    TRUNCATED_QUOTIENT = 2, "iquo"
    BINOMIAL = 2, "binomial binom c choose comb"
    POWER = 2, "power pow"
    GCD = 2, "gcd igcd", inf
    LCM = 2, "lcm ilcm", inf
    MAXIMUM = 2, "max", inf
    MINIMUM = 2, "min", inf
    EXPONENTIAL = 1, "exp"
    LOGARITHM = 1, "log ln", 2
    TANGENT = 1, "tan"
    ARCTANGENT = 1, "arctan atan"
    ROOT = 2, "root surd nthroot"
    CUBE_ROOT = 1, "cbrt cuberoot"
    INTEGER_SQUARE_ROOT = 1, "isqrt sqrtint"
    IS_PRIME = 1, "isprime primeq"
    FRACTIONAL_PART = 1, "frac fract"
    SIGN = 1, "sign sgn signum"
    NUMERATOR = 1, "numerator numer"
    DENOMINATOR = 1, "denominator denom"

    def __init__(self, arity: int, spellings: str, most: float | None = None) -> None:
        self.arity = arity
        self.spellings = spellings.split()
        self._most = most or arity

    def takes(self, count: int) -> bool:
        """Tell whether it may have this many arguments."""
        return self.arity <= count <= self._most

    @property
    def arguments(self) -> str:
        """How many arguments it takes, in words."""
        fewest = count_word(self.arity)
        if self._most == self.arity:
            return f"{fewest} argument" if self.arity == 1 else f"{fewest} arguments"
        most = "more" if self._most == inf else count_word(int(self._most))
        return f"{fewest} or {most} arguments"


_IN_ANY_CASE = {word: function for function in Function for word in function.spellings}
_IN_THIS_CASE = {
    "Root": None,  # Mathematica's is a root of a polynomial.
    "Round": Function.ROUND_HALF_EVEN,  # Mathematica's.
    "S": Function.IDENTITY,  # SymPy's, as in S(1)/2.
}
_RESERVED = frozenset([
    "sqrt", "floor", "ceiling", "ceil", "round", "roundeven", "roundaway", "abs", "factorial",
    "cos", "sin", "simplify", "expand", "integer", "mod", "modp", "quotient", "irem", "iquo",
    "binomial", "binom", "choose", "comb", "power", "pow", "gcd", "max", "min",
])  # fmt: skip
"""No sequence may have these names. Stored definitions may use any other, so none is added."""

_NICKNAMES = {
    "F": "fibonacci",
    "L": "lucas",
    "fib": "fibonacci",
    "Fib": "fibonacci",
    "LucasL": "lucas",
}
_PUBLISHED = [preset for preset in PRESETS if preset.oeis]
_SEQUENCES = {
    **{str(preset.oeis).lower(): preset for preset in _PUBLISHED},
    **{each.name: each for each in _PUBLISHED if len(each.name) > 3 and each.name.isalpha()},
}


def function_called(word: str) -> Function | None:
    """Return the built-in function that has this name, if there is one."""
    return _IN_THIS_CASE.get(word, _IN_ANY_CASE.get(word.lower()))


def sequence_called(word: str) -> Preset | None:
    """Return the published sequence that has this name or A-number, if there is one."""
    return _SEQUENCES.get(_NICKNAMES.get(word, word.lower()))


def is_function(word: str) -> bool:
    """Tell whether `word` is a built-in function that cannot be the sequence being defined.

    The other functions' names, such as C, log and sign, are free for users to take.
    """
    if word in ("∑", "∏", "..", "↦") or word in MATRIX_WORDS:
        return True
    return word.lower() in _RESERVED


def is_named(word: str) -> bool:
    """Tell whether `word` names a published sequence, such as Fibonacci or A000930."""
    return sequence_called(word) is not None
