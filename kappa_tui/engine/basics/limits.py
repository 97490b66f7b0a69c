"""The limits on orders, indices and sizes, and the checks that refuse a request beyond them."""

import struct
from dataclasses import dataclass

from gmpy2 import mpfr, mpz

from kappa_tui.engine.basics.errors import DigitLimitError, KappaError, LimitError, TooLargeError

MAX_ORDER = 10_000
"""The highest order N of a rule, which is how many terms the rule looks back."""
MAX_ROOTS_ORDER = 1_000
"""The highest order at which a rule's roots are found."""
MAX_MATRIX_ORDER = 1_000
"""The highest order at which the companion matrix is raised to a power."""
MAX_MATRIX_SIZE = 20
"""The most rows, and the most columns, of a matrix that is typed."""
MAX_INDEX = 10**1000
"""The furthest index, on either side of zero."""
MAX_MODULAR_ORDER, MAX_MODULAR_INDEX = 100_000, mpz(10) ** 100_000
"""The limits for terms and tables with a modulus."""
MAX_DIGITS = 10**9
"""The most digits of an exact value, unless the user sets another limit."""
MAX_ITERATED_TERMS = 10**7
"""The most terms that are stepped through, of a rule that is not linear."""
MAX_ITERATED_DEPTH = 100_000
"""The longest chain of terms that wait for each other, where such a rule jumps about."""
MAX_PLACES = 100_000
"""The most decimal places of a rounded value."""


def gmp_max_bytes(long_bytes: int = struct.calcsize("l")) -> int:
    """Return the bytes of an integer at which GMP aborts.

    GMP counts 8-byte words in a C int, which allows 2^34 bytes. It counts bits in a C long, which
    on Windows has only four bytes.
    """
    return min(1 << 34, 1 << (8 * long_bytes - 3))


def check_order(order: int, *, modular: bool = False) -> None:
    """Raise if N is past the limit, which is higher for work modulo M."""
    if modular and order > MAX_MODULAR_ORDER:
        raise LimitError(f"N is at most {MAX_ORDER:,}, or {MAX_MODULAR_ORDER:,} with a modulus")
    if not modular and order > MAX_ORDER:
        raise LimitError(f"N is at most {MAX_ORDER:,}")


def check_index(n: int, *, modular: bool = False) -> None:
    """Raise unless n is an integer within the limit, which is higher for work modulo M."""
    if not hasattr(n, "__index__"):
        raise KappaError(f"an index is a whole number, not {n!r}")
    if modular and abs(n) > MAX_MODULAR_INDEX:
        raise LimitError("with a modulus, an index is at most 10^100000, either side of zero")
    if not modular and abs(n) > MAX_INDEX:
        raise LimitError("an index is at most 10^1000, either side of zero")


@dataclass(frozen=True)
class Size:
    """An estimate, made before computing, of an exact value and of the work space it needs."""

    bits: int
    memory: int
    """In bytes."""
    is_bound: bool = False
    """True if `bits` is only an upper bound, so that the value may be much shorter."""
    counted: int | None = None
    """The number of decimal digits, if it is known exactly."""

    @property
    def digits(self) -> int:
        """The decimal digits of the value: as counted, or else as `bits` implies."""
        # 0.30103 is log₁₀ 2, rounded up.
        return self.counted or self.bits * 30_103 // 100_000 + 1

    def statement(self) -> str:
        """Say how long the value is, and claim no more than is known."""
        if self.counted is not None and self.counted < 10**12:
            return f"the value has {self.counted:,} digits"
        # Round up to three significant digits. `rough` shortens a longer count by itself.
        unit = 10 ** max(len(str(self.digits)) - 3, 0) if self.digits < 10**12 else 1
        about = rough(-(-self.digits // unit) * unit)
        return f"the value {'may have up to' if self.is_bound else 'has about'} {about} digits"


@dataclass(frozen=True)
class Limits:
    """The most digits that a value may have, and the bytes that are free, where that is known."""

    digits: int = MAX_DIGITS
    memory: int | None = None

    def objection(self, size: Size) -> str | None:
        """Return the reason why `size` is too large, if it is."""
        length = size.statement()
        if size.digits > self.digits:
            return f"{length}, and the limit is {rough(self.digits)}"
        if shortage := self.shortage(size.memory):
            return f"{length} and needs {shortage}"
        if size.bits // 8 > gmp_max_bytes():
            return f"{length}, more than GMP can hold"
        return None

    def shortage(self, memory: int) -> str | None:
        """Return the words that follow "needs", if `memory` bytes are more than are free."""
        if self.memory is None or memory <= self.memory:
            return None
        return f"about {_bytes(memory)} of memory, but {_bytes(self.memory)} is available"

    def check(self, size: Size) -> None:
        """Raise TooLargeError if `size` is too large."""
        if reason := self.objection(size):
            if size.digits > self.digits:
                raise DigitLimitError(reason)
            raise TooLargeError(reason)


def rough(count: int) -> str:
    """Return a count for a message: in full below 10^12, and otherwise as 1.23×10^45."""
    if count < 10**12:
        return f"{int(count):,}"
    mantissa, exponent = f"{mpfr(count):.2e}".split("e")
    return f"{mantissa}×10^{int(exponent)}"


def _bytes(count: int) -> str:
    return f"{rough(count // 10**6)} MB" if count < 10**10 else f"{rough(count // 10**9)} GB"
