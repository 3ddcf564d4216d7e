"""The exceptions and the warning of the package."""


class Error(Exception):
    """The base of Crosstalk's exceptions."""


class InputError(Error, ValueError):
    """An input cannot be read or scored. The command line exits with 1."""


class UsageError(Error, ValueError):
    """An option or an argument is wrong. The command line exits with 2."""


class ProgramError(Error, RuntimeError):
    """The program ``crosstalk`` cannot be started, or keeps stopping."""


class InputWarning(UserWarning):
    """A warning of the command line, such as that an utterance is missing."""


# A traceback then shows the name to catch.
for _kind in (Error, InputError, UsageError, ProgramError, InputWarning):
    _kind.__module__ = "crosstalk"
