"""Faults of the storage, as against faults of an input."""

from actuarial.errors import InputError


class StorageError(InputError):
    """The database or the disk failed: full, read-only, damaged or out of reach."""
