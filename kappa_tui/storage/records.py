"""Versioned JSON files. One that cannot be understood is reported, and never written over."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.definitions import Definition, DefinitionForm, defined
from kappa_tui.engine.sequences.residues import check_modulus
from kappa_tui.engine.sequences.starts import first_index, regular, started
from kappa_tui.reading.text import printable
from kappa_tui.storage.files import failing_clearly, replacing

Record = dict[str, Any]
"""A JSON object."""
DecodedT = TypeVar("DecodedT")


def read(path: Path, version: int, decode: Callable[[Record], DecodedT]) -> DecodedT | None:
    """Return what `decode` makes of the file, or None if there is no file.

    `version` is the newest format that `decode` knows. It may assume that the record is well
    formed: an ordinary error from it, such as a TypeError, is reported as a damaged file.
    """
    try:
        record = json.loads(path.read_bytes())
        stored = record["version"]
        if type(stored) is not int or stored < 1:
            raise TypeError
        if stored <= version:
            return decode(record)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise KappaError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise KappaError(f"{path} is damaged. It is kept as it is: mend or remove it.") from None
    raise KappaError(f"{path} is from a newer kappa-tui (format {stored}). It is kept as it is.")


def write(path: Path, record: Record) -> None:
    """Replace the file with `record`, whole or not at all. Its folder is made if need be."""
    with failing_clearly(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        stream.write(json.dumps(record, indent=1) + "\n")


def screen_record(definition: Definition, n: int, modulus: int | None) -> Record:
    """Return the record of a sequence, an index and a modulus. Numbers are stored as strings.

        coeffs, alpha, offset, product   the recurrence, so that opening the record derives nothing
        n, mod                           the index, and the modulus or null
        given                            the user's definition, if that is more than the recurrence
        written                          the same, for a kind that release 0.2.0 cannot read

    `given` has the `rule` as text or null, its `form`, its own `alpha` and `offset`, and
    `terms_before`, which says whether the sequence goes on below its offset. Beside
    `written`, it is for the recurrence alone. So that release opens the same terms, where an
    unknown form would make it call the whole file damaged.
    """
    sequence = definition.recurrence
    plain = defined(definition.recurrence)
    record: Record = {
        "coeffs": list(map(str, sequence.coefficients)),
        "alpha": list(map(str, plain.alpha)),
        "offset": str(plain.offset),
        "product": sequence.product,
        "n": str(n),
        "mod": None if modulus is None else str(mpz(modulus)),
    }
    if _is_new_kind(definition):
        record["written"] = _definition_record(definition)
        definition = plain
    if definition != defined(regular(sequence)):
        record["given"] = _definition_record(definition)
    return record


def _is_new_kind(definition: Definition) -> bool:
    """Tell whether release 0.2.0 lacks the definition's form, or it has a matrix in its text."""
    has_matrix = "[" in (definition.text or "")
    return has_matrix or definition.form in (DefinitionForm.DISGUISED, DefinitionForm.EXPONENTIAL)


def _definition_record(definition: Definition) -> Record:
    return {
        "rule": definition.text,
        "form": definition.form.value,
        "alpha": list(map(str, definition.alpha)),
        "offset": str(definition.offset),
        "terms_before": first_index(definition.recurrence) is None,
    }


def screen_from(record: Record) -> tuple[Definition, int, int | None]:
    """Return the definition, the index and the modulus in a record from `screen_record`.

    Version 1 is the same record without `given` and, in a preset, without `mod`.
    """
    given = record.get("written") or record.get("given")
    n = _index_from(record["n"])
    closed = given is not None and given["terms_before"] is not True
    parts = (
        _numbers_from(record["coeffs"]),
        _numbers_from(record["alpha"]),
        _index_from(record["offset"]),
    )
    sequence = started(*parts, product=record["product"] is True, closed=closed)
    modulus = None if record.get("mod") is None else _whole_from(record["mod"])
    if modulus is not None:
        check_modulus(modulus)
        check_start(sequence, modulus)
    if given is None:
        return defined(sequence), n, modulus
    text = None if given["rule"] is None else text_from(given["rule"])
    alpha = tuple(_numbers_from(given["alpha"]))
    offset = _index_from(given["offset"])
    return Definition(sequence, alpha, offset, text, DefinitionForm(given["form"])), n, modulus


def text_from(text: object) -> str:
    """Return a stored string in a form that is safe to show. Raise TypeError if it is no string."""
    if not isinstance(text, str):
        raise TypeError
    return printable(text)


def texts_from(texts: object) -> tuple[str, ...]:
    """Return a stored list of strings, each as `text_from` gives it."""
    if not isinstance(texts, list):
        raise TypeError
    return tuple(map(text_from, texts))


def _numbers_from(texts: object) -> list[Number]:
    """Return a stored list of exact numbers, which are strings such as "-3" or "1/2"."""
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise TypeError
    return [exact(mpq(text)) for text in texts]


def _index_from(text: object) -> int:
    """Return a stored index, and check that it is within the limits."""
    n = _whole_from(text)
    check_index(n)
    return n


def _whole_from(text: object) -> int:
    """Return a stored integer, which is a string because JSON readers may round long numbers."""
    if not isinstance(text, str):
        raise TypeError
    return int(mpz(text, 10))
