"""The errors that a user can cause. Commands print them without a traceback and exit with 2."""


class AnchorauditError(Exception):
    """Unusable input or usage. The message names the file, the cause and the way out."""


class InputError(AnchorauditError):
    """A file that cannot be read or used."""

    def __init__(self, path: object, problem: str) -> None:
        super().__init__(path, problem)
        self.path = str(path)
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.path}: {self.problem}"


class NothingAuditedError(AnchorauditError):
    """No input of an audit could be used. Declaring their tables may be the way out."""

    def __init__(self, message: str, suggested_profile: str = "") -> None:
        super().__init__(message)
        self.suggested_profile = suggested_profile
