"""What a fit raises and warns of."""


class EpabcError(Exception):
    """A fit gave no result."""

    __module__ = "epabc"


class InputError(EpabcError, ValueError):
    """An argument or the data cannot be used. The message gives the cause and the way out."""

    __module__ = "epabc"


class SimulatorError(EpabcError):
    """The simulator failed. The message has its traceback."""

    __module__ = "epabc"


class JavaError(EpabcError):
    """Java is missing or too old."""

    __module__ = "epabc"


class EpabcWarning(UserWarning):
    """A result needs care, or is short of what was asked."""

    __module__ = "epabc"
