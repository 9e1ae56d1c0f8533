"""Made-up prose for notes, from the phrases of `models/notes.toml`."""

import re
from random import Random
from string import ascii_uppercase

from bibscan.files.toml import read_toml
from bibscan.segment.general.inventing import Inventor
from bibscan.segment.learning.vocabulary import MODELS, vocabularies

_SLOT = re.compile(r"\{(\w+)\}")
_INVENTED = ("noun", "adjective", "family", "place", "common")  # as most real ones are in no list


class Prose:
    def __init__(self, random: Random) -> None:
        self._random = random
        words, phrases = vocabularies(), read_toml(MODELS / "notes.toml")
        shared = phrases.pop("any")
        self._lists = {
            language: {name: [it for it in items if "{" not in it] for name, items in words[language].items()}
            | {name: re.split(r"[|\n]", items) for name, items in (shared | own).items()}
            for language, own in phrases.items()
        }
        self._inventors = {
            (language, name): Inventor(self._lists[language][name])
            for language in self._lists
            for name in _INVENTED
        }

    def write(self, name: str, language: str) -> str:
        random = self._random
        if name[0].isupper():
            text = self.write(name.lower(), language)
            return text[:1].upper() + text[1:]
        match name:
            case "number":
                return str(random.randint(1, random.choice((12, 30, 900))))
            case "year":
                return str(random.randint(random.choice((1500, 1850, 1950)), 2020))
            case "acronym":
                return "".join(random.choices(ascii_uppercase, k=random.randint(2, 5)))
            case "person":
                given = self.write("given", language)
                return (
                    f"{given if random.random() < 0.6 else given[0] + '.'} {self.write('family', language)}"
                )
        if name in _INVENTED and random.random() < 0.3:
            return self._inventors[language, name].word(random)
        return _SLOT.sub(
            lambda slot: self.write(slot[1], language), random.choice(self._lists[language][name])
        )
