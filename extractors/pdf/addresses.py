"""PDFium's functions on plain integers, for `map` to call thousands of times with no Python loop."""

import ctypes
from collections.abc import Callable
from typing import Any


def by_address(function: Any) -> Callable[..., Any]:
    def plain(kind: Any) -> Any:
        return ctypes.c_size_t if issubclass(kind, ctypes._Pointer) else kind

    signature = ctypes.CFUNCTYPE(plain(function.restype), *map(plain, function.argtypes))
    return signature(ctypes.cast(function, ctypes.c_void_p).value or 0)


def handle_of(helper: Any) -> int:
    return ctypes.cast(helper.raw, ctypes.c_void_p).value or 0
