"""The exceptions. Only `RefutedError` says anything about whether a statement is true."""


class Error(Exception):
    """The base of numcert's exceptions. `item` is the name of the item at fault, if there is one."""

    def __init__(self, message: str, item: str | None = None) -> None:
        super().__init__(message)
        self.item = item


class ClaimsSyntaxError(Error, ValueError):
    """The text is not in the claims language. `line` and `column` count from 1."""

    def __init__(self, message: str, line: int = 1, column: int = 1) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class DamagedError(Error):
    """The bytes are not a certificate that this release can read."""


class EvidenceError(Error):
    """The evidence does not establish the item."""


class LimitError(Error):
    """Checking the item would go past a limit."""


class RefusedError(Error):
    """The item needs a family of rules that is not allowed."""


class MissingError(Error):
    """The item is not in the certificate, or there is no item at all."""


class StaleError(Error):
    """The item, or a definition that it uses, differs in the certificate."""


class UnknownError(Error):
    """There is no evidence for the item."""


class RefutedError(Error):
    """The item is false."""
