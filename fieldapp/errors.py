"""Errors whose message is one plain sentence, fit to show to the user as it is."""


class InputError(Exception):
    """The user's input cannot be used. Nothing was changed."""


class ProjectFileError(InputError):
    """The project file cannot be opened or written."""


class DamagedProjectError(ProjectFileError):
    """The project file is corrupt, so a backup is the way forward."""


class NotEstimableError(InputError):
    """The data do not allow this estimate. The message says why and what would help."""
