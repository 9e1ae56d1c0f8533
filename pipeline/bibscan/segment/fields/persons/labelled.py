"""Persons from a model that labels the parts of names, such as surname and forename."""

from collections.abc import Iterator, Sequence

from bibscan.records.parts import Person
from bibscan.segment.fields.cleaning import bare
from bibscan.segment.fields.persons.reader import PersonReader

PARTS = ("family", "given", "particle", "suffix")


def from_parts(parts: Sequence[tuple[str, str]], role: str, reader: PersonReader) -> Iterator[Person]:
    """`parts` are meanings and texts in printed order. A second family or given name starts a new person."""
    people: list[dict[str, str]] = [{}]
    for meaning, text in parts:
        last = people[-1]
        complete = "family" in last and "given" in last
        if meaning in last or (meaning == "particle" and complete and text[:1].isupper()):
            people.append({})
        people[-1][meaning] = text.strip(" ,;:()") if meaning in ("given", "suffix") else bare(text)
    for person in people:
        if any(map(str.isalpha, person.get("family", ""))):
            yield reader.assembled(role, *(person.get(part, "") for part in PARTS))
