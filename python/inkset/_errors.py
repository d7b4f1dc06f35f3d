"""What inkset raises, and what it warns with."""

from typing import Any


class Error(Exception):
    """A failure, with the `file` and the `line` in which it lies, if those are known."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class InputError(Error, ValueError):
    """A file, a name or a value cannot be used as it was given."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class NoVolumeError(Error, ValueError):
    """The colours lie on a line or a surface, so they enclose nothing."""


class InksetWarning(UserWarning):
    """Something to know before trusting a result. Its `kind` lasts, while its words may change."""

    def __init__(
        self, text: str, kind: str = "", file: str | None = None, data: dict[str, Any] | None = None
    ) -> None:
        super().__init__(f"{file}: {text}" if file else text)
        self.kind = kind
        self.file = file
        self.data = data or {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, self.__dict__
