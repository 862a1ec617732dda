"""The errors that users see as one line, without a traceback."""


class InputError(Exception):
    """An input cannot be used. The message names the file or value, the cause and, if known, the fix."""


class UsageError(InputError):
    """An option, argument or setting is wrong, so nothing was attempted."""
