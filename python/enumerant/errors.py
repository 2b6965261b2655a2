"""The exceptions. Each has the message that the command would print."""


class Error(Exception):
    """The base of the others."""


class InputError(Error, ValueError):
    """An argument or a file makes no sense."""


class TooLargeError(Error):
    """A job or an input is past a limit of size, or does not fit in memory."""


class NoAnswerError(Error):
    """No equation fits the terms."""


class FileError(Error, OSError):
    """Reading or writing failed."""


class DamagedError(Error):
    """A result failed its check, and so is not returned."""
