"""What the entries so far say about the persons of the next."""

from collections.abc import Sequence

from bibscan.records.parts import Person


class Earlier:
    def __init__(self) -> None:
        self.persons: list[Person] = []  # whom a ditto mark would mean
        self._inverted = 0  # first names like "Doe Jane", less those like "Jane Doe"

    @property
    def inverting(self) -> bool:
        return self._inverted > 0

    def note(self, persons: Sequence[Person]) -> None:
        if not persons:
            return
        first = persons[0]
        self.persons = [person for person in persons if person.role == first.role]
        if first.given and "," not in first.printed and " " in first.printed:
            self._inverted += -1 if first.printed.startswith(first.given) else 1
