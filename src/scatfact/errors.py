"""The exceptions that scatfact raises."""

# A message advises in Python's terms. These are the same things on the command line.
_FLAGS = {
    "Limits(seconds=...)": "--timeout",
    "Limits(memory=...)": "--max-memory",
    "force=True": "--force",
    "both_strands=True": "--both-strands",
}


class ScatfactError(Exception):
    """The root of every error that scatfact raises on purpose."""

    def for_command(self) -> str:
        """The message, advising flags in place of Python's arguments."""
        message = str(self)
        for argument, flag in _FLAGS.items():
            message = message.replace(argument, flag)
        return message


class InputError(ScatfactError, ValueError):
    """An argument or a file is not what the call needs."""


class LimitError(ScatfactError):
    """A computation was stopped, or refused, at a limit."""
