"""Versioned JSON files. One that cannot be understood is reported, and never written over."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from gmpy2 import mpq, mpz

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.storage.files import failing_clearly, replacing

Record = dict[str, Any]
Value = TypeVar("Value")


def read(path: Path, version: int, decode: Callable[[Record], Value]) -> Value | None:
    """Return what `decode` makes of the file, or None if there is no file."""
    try:
        record = json.loads(path.read_bytes())
        if type(found := record["version"]) is not int or found < 1:
            raise TypeError
        if found <= version:
            return decode(record)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise KappaError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise KappaError(f"{path} is damaged. It is kept as it is: mend or remove it.") from None
    raise KappaError(f"{path} is from a newer kappa-tui (format {found}). It is kept as it is.")


def write(path: Path, record: Record) -> None:
    with failing_clearly(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        stream.write(json.dumps(record, indent=1) + "\n")


def sequence_record(sequence: Recurrence, n: int) -> Record:
    return {
        "coeffs": list(map(str, sequence.coefficients)),
        "alpha": list(map(str, sequence.alpha)),
        "offset": str(sequence.offset),
        "product": sequence.product,
        "n": str(n),
    }


def sequence_from(record: Record) -> tuple[Recurrence, int]:
    if not (isinstance(record["coeffs"], list) and isinstance(record["alpha"], list)):
        raise TypeError
    coefficients, alpha = ([mpq(text + "") for text in record[key]] for key in ("coeffs", "alpha"))
    offset, n = (whole_from(record[key]) for key in ("offset", "n"))
    check_index(n)
    check_index(offset)
    return Recurrence(coefficients, alpha, offset, product=record["product"] is True), n


def whole_from(text: object) -> int:
    if not isinstance(text, str):
        raise TypeError
    return int(mpz(text, 10))
