"""A swept S matrix as a Touchstone file, which circuit simulators and network analysers read."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from derive.errors import InputError
from derive.language import Reason
from derive.runtime.output import write_atomically

_PAIRS_PER_LINE = 4
_FREQUENCIES = Reason("touchstone.frequencies")
_REFERENCE = Reason("touchstone.reference")


def write(
    path: str | os.PathLike[str], frequencies: ArrayLike, S: ArrayLike, Z_ref: ArrayLike = 50, comment: str = ""
) -> None:
    """Write `text` to a file whose name ends in .s2p for two ports, .s3p for three, and so on.

    Readers take the number of ports from that ending, so another one is refused.
    """
    content, ports = text(frequencies, S, Z_ref, comment), _sweep(frequencies, S)[1].shape[1]
    if Path(path).suffix.lower() != f".s{ports}p":
        raise InputError(Reason("touchstone.wrong_ending", ports=ports, path=str(path)))
    write_atomically(path, content)


def text(frequencies: ArrayLike, S: ArrayLike, Z_ref: ArrayLike = 50, comment: str = "") -> str:
    """S at rising `frequencies` in hertz, as real and imaginary parts that keep every bit of a double.

    S has the shape (frequencies, ports, ports), as `Derivation.lambdify` gives it; a one-port may be a plain list.
    `Z_ref` is the real reference in ohms that S already has. If the ports' differ, the file is of version 2.0.
    """
    frequencies, S = _sweep(frequencies, S)
    ports = S.shape[1]
    references = _references(Z_ref, ports)
    remarks = [f"! {_printable(line)}" for line in comment.splitlines()]
    options = f"# Hz S RI R {references[0]!r}"
    data = [line for f, matrix in zip(frequencies.tolist(), S, strict=True) for line in _record(f, matrix)]
    if len(set(references)) == 1:
        return "\n".join([*remarks, options, *data, ""])
    keywords = [
        f"[Number of Ports] {ports}",
        *(["[Two-Port Data Order] 21_12"] if ports == 2 else []),
        f"[Number of Frequencies] {len(frequencies)}",
        f"[Reference] {' '.join(map(repr, references))}",
    ]
    return "\n".join([*remarks, "[Version] 2.0", options, *keywords, "[Network Data]", *data, "[End]", ""])


def _record(f: float, matrix: NDArray[np.complex128]) -> Iterator[str]:
    # The format lists a two-port by columns on one line, and any other network by rows.
    rows = [matrix.T.ravel()] if len(matrix) == 2 else matrix
    lead = repr(f)
    for row in rows:
        for start in range(0, len(row), _PAIRS_PER_LINE):
            yield " ".join([lead, *(f"{s.real!r} {s.imag!r}" for s in row[start : start + _PAIRS_PER_LINE].tolist())])
            lead = " "


def _sweep(frequencies: ArrayLike, S: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    frequencies, S = _numbers(frequencies, _FREQUENCIES), _numbers(S, "S")
    if frequencies.ndim != 1 or not frequencies.size or frequencies.imag.any():
        raise InputError(Reason("touchstone.frequencies_not_real"))
    if frequencies.real[0] < 0 or (np.diff(frequencies.real) <= 0).any():
        raise InputError(Reason("touchstone.frequencies_not_rising"))
    matrices = S.reshape(-1, 1, 1) if S.ndim == 1 else S
    if not matrices.size or matrices.shape != (len(frequencies), *matrices.shape[-1:] * 2) or matrices.ndim != 3:
        raise InputError(Reason("touchstone.wrong_shape", frequencies=len(frequencies), shape=str(S.shape)))
    return frequencies.real, matrices


def _references(Z_ref: ArrayLike, ports: int) -> Sequence[float]:
    given = _numbers(Z_ref, _REFERENCE)
    if given.shape not in ((), (ports,)):
        raise InputError(Reason("touchstone.reference_count", ports=ports))
    if given.imag.any() or (given.real <= 0).any():
        raise InputError(Reason("touchstone.bad_reference"))
    return [float(each) for each in np.broadcast_to(given.real, ports)]


def _numbers(values: ArrayLike, what: Reason | str) -> NDArray[np.complex128]:
    try:
        array = np.asarray(values, dtype=complex)
    except (TypeError, ValueError):
        raise InputError(Reason("touchstone.not_numbers", what=what)) from None
    if not np.isfinite(array).all():
        raise InputError(Reason("touchstone.not_finite", what=what))
    return array


def _printable(line: str) -> str:
    """The format allows only printable ASCII."""
    return re.sub(r"[^ -~]", lambda found: found[0].encode("unicode_escape").decode(), line)
