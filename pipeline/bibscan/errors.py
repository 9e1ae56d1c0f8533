"""The failures that bibscan expects. Each message is one line that names the file and the cause."""


class BibscanError(Exception):
    """Something went wrong that is no bug, and that the user can mend."""

    exit_status = 1


class UsageError(BibscanError):
    """A wrong path, URL, setting, rule or input file. Nothing was done."""

    exit_status = 2


class PageError(BibscanError):
    """One scan or OCR file cannot be read. The other pages go on, and the next run tries it again."""


class BusyError(BibscanError):
    """Another run holds the work folder."""

    exit_status = 75


class Terminated(KeyboardInterrupt):
    """SIGTERM, raised in the main thread so that a run ends as it does on Ctrl-C."""


def status_after(interruption: KeyboardInterrupt) -> int:
    """As shells report it: 128 and the signal's number."""
    return 143 if isinstance(interruption, Terminated) else 130
