"""Running heads and feet, page numbers and printers' signatures."""

import re
from statistics import median

from rapidfuzz import fuzz

from bibscan.entries.page.edges import Edge, edge_of
from bibscan.entries.page.page_numbers import lone_number, offsets_near, settle
from bibscan.entries.rows import Paragraph, Row
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import YEAR, ends_sentence, is_unfinished
from bibscan.entries.splitting.titles import code_of, role_of

# A printer's signature ("2 C", "12*"), perhaps beside the page number; or dirt at the edge of the scan.
_SCRAP = re.compile(r"(?:[^\s.]{1,2} ?){1,2}(?: \d{1,4})?")
_REACH = 4  # pages within which a running head recurs
_LONGEST = 70  # letters, unless it recurs exactly
_DEPTH = 3  # lines that a head or foot may have


def find_furniture(pages: list[list[Row]], settings: EntrySettings) -> tuple[list[Paragraph], list[str]]:
    """Takes it out of `pages`. Also gives each page's printed number."""
    found: list[Paragraph] = []
    readings: list[list[str]] = [[] for _ in pages]
    for top in (False, True):
        unsettled = set(range(len(pages)))
        for depth in range(_DEPTH):
            edges = [
                edge_of(rows, top) if rows and at in unsettled else None for at, rows in enumerate(pages)
            ]
            judge = _Judge(edges, pages, settings, top=top, outermost=depth == 0)
            chosen = [(at, edge) for at, edge in enumerate(edges) if edge and judge.is_furniture(at, edge)]
            unsettled = {at for at, _ in chosen}
            for at, edge in chosen:
                found.append(Paragraph("running_head", edge.rows))
                readings[at] += edge.numbers
                pages[at] = [row for row in pages[at] if row not in edge.rows]
    return found, settle(readings)


class _Judge:
    def __init__(
        self,
        edges: list[Edge | None],
        pages: list[list[Row]],
        settings: EntrySettings,
        *,
        top: bool,
        outermost: bool,
    ) -> None:
        self._edges, self._pages, self._settings = edges, pages, settings
        self._top, self._outermost = top, outermost
        self._readings = [edge.numbers if edge else [] for edge in edges]
        present = [edge for edge in edges if edge]
        self._numbered = 2 * sum(edge.numbered for edge in present) > len(present)
        isolated = sum(edge.isolated and not ends_sentence(edge.text) for edge in present)
        self._habitual = outermost and isolated >= max(3, 0.7 * len(present))

    def is_furniture(self, page: int, edge: Edge) -> bool:
        if lone_number(edge.text):
            if edge.aside or self._in_sequence(page, edge):
                return True
            ends_entry = self._top and (not self._outermost or self._interrupts(page))
            return not ends_entry and (edge.isolated or bool(edge.rows[0].paragraph_start))
        if _SCRAP.fullmatch(edge.text) and not (self._top and self._titled(edge)):
            return (edge.isolated and not self._top) or edge.aside or edge.set_off
        if self._is_heading(page, edge):
            return False
        if self._recurs(page, edge):
            return True
        alone = len(self._pages[page]) == len(edge.rows)
        return self._outermost and not alone and not edge.listed and self._looks_like_one(page, edge)

    def _looks_like_one(self, page: int, edge: Edge) -> bool:
        """For a head that changes from page to page, or a page on its own."""
        closed, first = ends_sentence(edge.text), edge.rows[0]
        if edge.set_off or self._in_sequence(page, edge):
            return edge.apart > 0.3 and (edge.isolated or not closed)
        if edge.divided:
            return True
        # The last line of an entry is isolated too, where a heading follows it.
        if not edge.isolated or first.size > 1.25 or edge.text[0].islower() or (closed and not edge.aside):
            return False
        if not self._top:
            return self._habitual or (edge.apart > 1 and first.size < 0.85 and edge.aside)
        if edge.numbered and not self._titled(edge):
            others_numbered = any(votes > 1 for votes in offsets_near(self._readings, page).values())
            return not others_numbered and not all(map(YEAR.fullmatch, edge.numbers or ["?"]))
        return (self._habitual and not self._numbered) or (self._interrupts(page) and edge.aside)

    def _in_sequence(self, page: int, edge: Edge) -> bool:
        offsets = offsets_near(self._readings, page)
        return any(read.isdigit() and int(read) - page in offsets for read in edge.numbers)

    def _interrupts(self, page: int) -> bool:
        """No heading stands in the middle of a sentence."""
        return page > 0 and bool(self._pages[page - 1]) and is_unfinished(self._pages[page - 1][-1].text)

    def _twins(self, page: int, edge: Edge) -> list[tuple[int, Edge]]:
        near = range(max(page - _REACH, 0), min(page + _REACH + 1, len(self._edges)))
        others = ((at, other) for at in near if at != page and (other := self._edges[at]))
        return [(at, other) for at, other in others if fuzz.ratio(edge.key, other.key) > 82]

    def _recurs(self, page: int, edge: Edge) -> bool:
        if len(edge.key) < 4 or not (twins := self._twins(page, edge)):
            return False
        if len(edge.key) > _LONGEST and all(other.key != edge.key for _, other in twins):
            return False
        if edge.isolated or edge.aside or edge.set_off:
            return True
        if not self._outermost and len(twins) < 3:
            return False
        # Entries can be much alike, so a line that sits among them must be a page's very twin.
        alike = sum(other.text == edge.text for _, other in twins)
        return not ends_sentence(edge.text) and (alike > 1 or self._in_sequence(page, edge))

    def _titled(self, edge: Edge) -> bool:
        return bool(role_of(edge.text, self._settings) or code_of(edge.text, self._settings))

    def _is_heading(self, page: int, edge: Edge) -> bool:
        """The heading of a section, which the following pages may repeat as their running head."""
        if not self._top or edge.set_off or self._in_sequence(page, edge) or self._interrupts(page):
            return False
        twins = self._twins(page, edge)
        if any(at < page for at, _ in twins):
            return False
        if self._titled(edge):
            return True
        sizes = [other.rows[0].size for _, other in twins]
        return bool(sizes) and edge.rows[0].size > 1.3 * median(sizes)
