"""Every layer raises these errors for bad input."""


class InputError(ValueError):
    """An argument, parameter or data file cannot be used. ``relcore`` exits 2 on it."""


class TooLarge(InputError):
    """The plan is past the size limit."""
