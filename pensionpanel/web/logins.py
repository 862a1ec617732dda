"""Who may use the app, where a login is configured."""

import hashlib
import hmac
import re
import secrets
import threading
import time
from collections.abc import Callable, Mapping

from actuarial.errors import InputError, UsageError

SESSION_SECONDS = 12 * 3600
_HASH = re.compile(r"scrypt:([0-9a-f]{32}):([0-9a-f]{64})")
_TRIES = 5
_LOCKED_SECONDS = 60


class LoginError(InputError):
    """The name or password is wrong, or was wrong too often."""


def hash_password(password: str) -> str:
    salt = secrets.token_bytes(16)
    return f"scrypt:{salt.hex()}:{_scrypt(password, salt).hex()}"


class Logins:
    """Sessions are kept in memory, so stopping the app signs everyone out."""

    def __init__(self, users: Mapping[str, str], clock: Callable[[], float] = time.monotonic) -> None:
        for name, secret in users.items():
            if not name.strip() or not secret:
                raise UsageError("review.users: every analyst needs a name and a password.")
            if secret.startswith("scrypt:") and not _HASH.fullmatch(secret):
                raise UsageError(f"review.users: the hash of {name}'s password is cut short or damaged.")
        self.required = bool(users)
        self._users, self._clock = users, clock
        self._sessions: dict[str, tuple[str, float]] = {}
        self._misses: list[tuple[float, str, str]] = []
        self._lock = threading.Lock()

    def sign_in(self, name: str, password: str, client: str) -> str:
        """A new session's token."""
        with self._lock:
            now = self._clock()
            self._misses = [miss for miss in self._misses if now - miss[0] < _LOCKED_SECONDS]
            if sum(miss[1:] == (name, client) for miss in self._misses) >= _TRIES:
                raise LoginError("Too many wrong passwords. Wait a minute, then try again.")
            if not self._is_right(name, password):
                self._misses.append((now, name, client))
                raise LoginError("That name and password do not match.")
            token = secrets.token_urlsafe(32)
            self._sessions[token] = name, now + SESSION_SECONDS
            return token

    def sign_out(self, token: str) -> None:
        self._sessions.pop(token, None)

    def analyst(self, token: str) -> str | None:
        name, ends = self._sessions.get(token, (None, 0.0))
        return name if self._clock() < ends else None

    def _is_right(self, name: str, password: str) -> bool:
        """Takes as long for a name that is not known, so that names cannot be found by timing."""
        secret = self._users.get(name, "")
        hashed = _HASH.fullmatch(secret)
        given = _scrypt(password, bytes.fromhex(hashed[1]) if hashed else bytes(16))
        if hashed:
            return hmac.compare_digest(given, bytes.fromhex(hashed[2]))
        return bool(secret) and hmac.compare_digest(password.encode(), secret.encode())


def _scrypt(password: str, salt: bytes) -> bytes:
    return hashlib.scrypt(password.encode(), salt=salt, n=2**15, r=8, p=1, maxmem=2**26, dklen=32)
