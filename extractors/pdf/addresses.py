"""PDFium's functions for `map` to call thousands of times with no Python loop.

Most of the cost of a ctypes call is the conversion of its arguments. These functions declare none, so
each argument must be a small integer or a pointer made beforehand. Call them under PDFium's lock.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Pointer = object

pointer: Callable[[int], Pointer] = ctypes.c_void_p.from_param

_SLOT = 8  # bytes
_SLOTS = np.zeros(24576, np.float64)
_SLOT_POINTERS: list[Pointer] = []


def by_address(function: Any) -> Callable[..., Any]:
    """A pointer comes back as an integer."""
    returned = ctypes.c_size_t if issubclass(function.restype, ctypes._Pointer) else function.restype
    return ctypes.PYFUNCTYPE(returned)(ctypes.cast(function, ctypes.c_void_p).value or 0)


def handle_of(helper: Any) -> Pointer:
    return pointer(ctypes.cast(helper.raw, ctypes.c_void_p).value or 0)


def numbers(function: Callable[..., Any], *arguments: Iterable[object]) -> Ints:
    return np.fromiter(map(function, *arguments), np.int64)


def filled(
    function: Callable[..., Any],
    subjects: Sequence[object],
    kind: type[np.generic],
    width: int,
    *,
    owner: Pointer | None = None,
    struct: bool = False,
) -> Floats:
    """Calls `function([owner,] subject, *outputs)`, and gives a row of `width` numbers for each subject.

    The function fills one pointer for each number, or one `struct` of 32-bit numbers. A failure gives zeros.
    """
    slots = width // 2 if struct else width
    batch = len(_SLOTS) // slots
    rows = np.empty((len(subjects), width))
    for start in range(0, len(subjects), batch):
        part = subjects[start : start + batch]
        used = len(part) * slots
        first = _SLOTS.ctypes.data if used > len(_SLOT_POINTERS) else 0
        _SLOT_POINTERS.extend(pointer(first + _SLOT * at) for at in range(len(_SLOT_POINTERS), used))
        _SLOTS[:used] = 0
        outputs = [_SLOT_POINTERS[at:used:slots] for at in range(1 if struct else width)]
        owners = [] if owner is None else [[owner] * len(part)]
        deque(map(function, *owners, part, *outputs), 0)
        written = _SLOTS[:used].view(kind)
        rows[start : start + batch] = written[:: 1 if struct else _SLOT // written.itemsize].reshape(
            -1, width
        )
    return rows
