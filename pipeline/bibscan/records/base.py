"""What all records share."""

import msgspec


class Record(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """Immutable, and written as JSON without its defaults.

    Records hold no cycles, so the garbage collector is spared from walking millions of them.
    """


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a TOML file that people edit. A misspelt key is an error, not a default."""
