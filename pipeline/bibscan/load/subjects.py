"""One subject tree from the headings of all volumes, whatever their order of loading."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection, delete, func, select

from bibscan.load.bulk import batches, insert, table_of, upsert
from bibscan.load.keys import LONGEST_KEY, natural
from bibscan.load.settings import Conventions
from bibscan.records.entry import Entry
from bibscan.records.volume import Volume
from bibscan_schema.models import Heading, Subject, SubjectTitle


def store_headings(connection: Connection, volume: Volume, conventions: Conventions) -> None:
    """With a row in `subjects` for each, which `rebuild_tree` fills in."""
    headings = _headings(volume)
    listed = {code: conventions.subjects.get(code, {}) for code in headings}
    known = set(connection.scalars(select(Subject.code)))
    insert(connection, Subject, [(code, "", None, "", 0) for code in headings if code not in known])
    connection.execute(delete(Heading).where(Heading.volume == volume.name))
    rows = [
        (volume.name, code, at, next(iter(listed[code].values()), title), parent, 0)
        for at, (code, (title, parent)) in enumerate(headings.items())
    ]
    insert(connection, Heading, rows)
    for batch in batches(headings):
        connection.execute(delete(SubjectTitle).where(SubjectTitle.code.in_(batch)))
    insert(connection, SubjectTitle, [(code, *title) for code in listed for title in listed[code].items()])


def count_entries(connection: Connection, volume: str, entries: Iterable[Entry]) -> None:
    counts = Counter(code for entry in entries for code in {code[:LONGEST_KEY] for code in entry.subjects})
    stored = connection.execute(select(table_of(Heading)).where(Heading.volume == volume)).all()
    upsert(
        connection,
        Heading,
        [(*row[:-1], counts[row.code]) for row in stored if row.entry_count != counts[row.code]],
    )


def rebuild_tree(connection: Connection) -> None:
    """A subject takes the title and the parent that most volumes give it."""
    titles: dict[str, Counter[str]] = defaultdict(Counter)
    parents: dict[str, Counter[str]] = defaultdict(Counter)
    counts: Counter[str] = Counter()
    first: dict[str, int] = {}
    form = (Heading.code, Heading.title, Heading.parent)
    forms = select(*form, func.count(), func.sum(Heading.entry_count), func.min(Heading.position)).group_by(
        *form
    )
    for code, title, parent, volumes, entries, position in connection.execute(forms).all():
        titles[code][title] += volumes
        if parent:
            parents[code][parent] += volumes
        counts[code] += entries
        first[code] = min(position, first.get(code, position))
    tree = _without_cycles({code: _commonest(votes) for code, votes in parents.items()})
    rows = set()
    for code, votes in titles.items():
        title = _commonest(votes)
        # Codes have an order of their own; mere titles keep the printed one.
        sort_key = f"{first[code]:06}" if title.startswith(code) and len(code) > 3 else natural(code)
        rows.add((code, title, tree.get(code), sort_key, counts[code]))
    stored = {tuple(row) for row in connection.execute(select(table_of(Subject))).all()}
    upsert(connection, Subject, list(rows - stored))
    for batch in batches({row[0] for row in stored} - set(titles)):
        connection.execute(delete(Subject).where(Subject.code.in_(batch)))


def _headings(volume: Volume) -> dict[str, tuple[str, str | None]]:
    """Title and parent by code, also of subjects that entries name though no heading does."""
    found: dict[str, tuple[str, str | None]] = {}
    for heading in volume.headings:
        found.setdefault(heading.code[:LONGEST_KEY], (heading.title, (heading.parent or "")[:LONGEST_KEY]))
    chains = [
        *(entry.subjects for entry in volume.entries),
        *(passage.subjects for passage in volume.passages),
    ]
    for chain in dict.fromkeys(chains):
        for parent, code in zip(("", *chain), chain, strict=False):
            found.setdefault(code[:LONGEST_KEY], (code, parent[:LONGEST_KEY]))
    found.pop("", None)
    return {code: (title, parent if parent in found else None) for code, (title, parent) in found.items()}


def _commonest(votes: Counter[str]) -> str:
    return min(votes, key=lambda value: (-votes[value], value))


def _without_cycles(parents: dict[str, str]) -> dict[str, str]:
    tree: dict[str, str] = {}
    for code, parent in sorted(parents.items()):
        ancestor = parent
        while ancestor != code and ancestor in tree:
            ancestor = tree[ancestor]
        if ancestor != code:
            tree[code] = parent
    return tree
