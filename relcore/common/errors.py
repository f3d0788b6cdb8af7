"""The errors that every layer raises for bad input."""


class InputError(ValueError):
    """An argument, parameter or data file that cannot be used. ``relcore`` exits 2 on it."""


class TooLarge(InputError):
    """A plan past the size limit."""
