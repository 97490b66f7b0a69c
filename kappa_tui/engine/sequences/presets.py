"""Named sequences: the paper's examples, and some from the OEIS.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition, defined
from kappa_tui.engine.sequences.recurrence import Recurrence, lagged_coefficients


@dataclass(frozen=True)
class Preset:
    """A sequence that can be asked for by a short `name`, by its `title` or by its OEIS number."""

    name: str
    title: str
    definition: Definition
    n: int = 16
    """The index that is shown when the preset is chosen."""
    oeis: str | None = None
    modulus: int | None = None

    @property
    def recurrence(self) -> Recurrence:
        """The sequence as the engine works with it."""
        return self.definition.recurrence

    @property
    def label(self) -> str:
        """The title, with the OEIS number if there is one, and the source of an example."""
        if self in PRESETS and self.title.startswith("Example "):
            example, colon, subject = self.title.partition(":")
            return f"{example} of Månsson's paper{colon}{subject}"
        return f"{self.title} ({self.oeis})" if self.oeis else self.title

    def is_called(self, name: str) -> bool:
        """Tell whether `name` is the preset's name, title or OEIS number, as `folded` compares."""
        return folded(name) in {
            folded(self.name),
            folded(self.title),
            folded(self.oeis or self.name),
        }

    def matches(self, words: str) -> bool:
        """Tell whether each word of a search occurs in the name, title or OEIS number."""
        number = self.oeis or ""
        known = f"{folded(self.name + self.title)} {folded(number)}{number.lower()}"
        return all(folded(word) in known for word in words.split())


def folded(name: str) -> str:
    """Return a name without letter case, spaces, some punctuation or an A-number's first zeros.

    >>> folded("Narayana’s Cows"), folded("A000930") == folded("a930")
    ('narayanascows', True)
    """
    return re.sub(r"^a0+(?=\d+$)", "a", re.sub(r"[\s'’_:-]", "", name.casefold()))


def _preset(
    name: str, title: str, sequence: Recurrence, n: int = 16, oeis: str | None = None
) -> Preset:
    return Preset(name, title, defined(sequence), n, oeis)


def _ones(order: int, oeis: str) -> Preset:
    """Return the preset for the paper's rule of this order, with every initial value 1."""
    return _preset(
        f"lag{order}", f"N = {order} from all ones", Recurrence.lagged([1] * order), oeis=oeis
    )


PRESETS = (
    _preset("ex1", "Example 1: Fibonacci", Recurrence.lagged([0, 1]), 40),
    _preset("ex2", "Example 2", Recurrence.lagged([0, 1, 2])),
    _preset("ex3", "Example 3: products", Recurrence([1, 0, 1], [1, 2, 3], product=True)),
    _preset("ex4", "Example 4", Recurrence.lagged([0, 1, 2, 3])),
    _preset("ex5", "Example 5", Recurrence.lagged([1, 1, 1, 1])),
    _preset("ex6", "Example 6", Recurrence.lagged([0, 1, 2, 1, 1])),
    _preset("fibonacci", "Fibonacci numbers", Recurrence.lagged([0, 1]), oeis="A000045"),
    _preset("lucas", "Lucas numbers", Recurrence.lagged([2, 1]), oeis="A000032"),
    _preset("narayana", "Narayana's cows", Recurrence.lagged([1, 1, 1]), oeis="A000930"),
    _preset(
        "p", "The paper's p(n)", Recurrence(lagged_coefficients(3), [1, 1, 4], 1), oeis="A001609"
    ),
    _preset("lag4", "N = 4 from 0, 1, 1, 1", Recurrence.lagged([0, 1, 1, 1]), oeis="A003269"),
    _ones(5, "A003520"),
    _ones(6, "A005708"),
    _ones(7, "A005709"),
    _ones(8, "A005710"),
    _preset("padovan", "Padovan sequence", Recurrence([0, 1, 1], [1, 0, 0]), oeis="A000931"),
    _preset("perrin", "Perrin sequence", Recurrence([0, 1, 1], [3, 0, 2]), oeis="A001608"),
    _preset("pell", "Pell numbers", Recurrence([2, 1], [0, 1]), oeis="A000129"),
    _preset("jacobsthal", "Jacobsthal numbers", Recurrence([1, 2], [0, 1]), oeis="A001045"),
    _preset("tribonacci", "Tribonacci numbers", Recurrence([1, 1, 1], [0, 0, 1]), oeis="A000073"),
    _preset("half-pell", "Half-companion Pell numbers", Recurrence([2, 1], [1, 1]), oeis="A001333"),
    _preset("pell-lucas", "Pell-Lucas numbers", Recurrence([2, 1], [2, 2]), oeis="A002203"),
)
"""The built-in presets, in the order in which they are listed."""


def preset_named(name: str, among: Iterable[Preset] = PRESETS) -> Preset:
    """Return the first preset that is called `name`, or raise if there is none."""
    for preset in among:
        if preset.is_called(name):
            return preset
    raise KappaError(f"there is no preset {name[:40]!r}; `kappa-tui presets` lists them")


DEFAULT = preset_named("ex2")
"""The sequence that is used when none is given."""
