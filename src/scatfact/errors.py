"""The exceptions that scatfact raises."""


class ScatfactError(Exception):
    """The root of every error that scatfact raises on purpose."""


class InputError(ScatfactError, ValueError):
    """An argument or a file is not what the call needs."""


class LimitError(ScatfactError):
    """A computation was stopped, or refused, at a limit. It has no partial result."""
