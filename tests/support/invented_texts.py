"""Made-up references and prose, and a short way from them to a volume."""

import random

from msgspec.structs import replace

from bibscan.entries.stage import EntrySettings, split_volume
from bibscan.profile import Profile
from bibscan.records.volume import ReadPage
from support.page_setting import set_pages
from support.typesetting import Prose

_NAMES = (
    "Abernethy Bergström Castellane Delacroix Eskildsen Fairweather Grünewald Hollingworth Iturbe Kaltenbach"
)
_WORDS = (
    "harbour pilots tolls herring salt trade wrecks salvage ferries beacons charts customs tides rope timber"
)
_PLACES = ("London: Tidewater Books", "Kiel: Deich Verlag", "New York: Heron House", "Paris: Sillage")
_SENTENCES = (
    "The registers of the smaller ports have long been neglected, and there are good reasons for this.",
    "Few of them survive from the years before 1750, and those that do are hard to read.",
    "We have tried to list whatever a reader could find in a large library.",
    "It is a pleasure to thank the many keepers of records who answered our letters so patiently.",
    "Much of what was written on the subject rests on a single and rather doubtful source.",
)


def references(count, seed=0):
    """In the order of the alphabet, and from one to three lines long."""
    chance = random.Random(seed)

    def reference():
        title = " ".join(chance.choices([*_WORDS.split(), "and", "of"], k=chance.randint(1, 14))).capitalize()
        journal = f"Coastal History {chance.randint(1, 60)}, {(page := chance.randint(1, 300))}-{page + 17}"
        author = f"{chance.choice(_NAMES.split())}, {chance.choice('ABEHLMRT')}."
        return f"{author} ({chance.randint(1950, 2020)}). {title} maps. {chance.choice([journal, *_PLACES])}."

    return sorted(reference() for _ in range(count))


def numbered(texts, form="{}.", first=1):
    return [f"{form.format(number)} {text}" for number, text in enumerate(texts, first)]


def prose(count, seed=0):
    chance = random.Random(seed)
    return [Prose(" ".join(chance.sample(_SENTENCES, chance.randint(2, 5)))) for _ in range(count)]


def split_pages(pages, profile="generic", **settings):
    """A page that is None has failed."""
    chosen = replace(Profile.load(profile).settings("entries", EntrySettings), **settings)
    read = [
        ReadPage(f"p{at}", f"p{at}", page, error=None if page else "unreadable")
        for at, page in enumerate(pages)
    ]
    return split_volume("v", read, chosen)


def split(paragraphs, profile="generic", **design):
    return split_pages(set_pages(paragraphs, **design), profile)


def texts(records, kind=None):
    return [record.text for record in records if kind is None or record.kind == kind]
