"""Words that no list has, but that look like those of a list. Most real names and title words are such."""

from collections import defaultdict
from collections.abc import Iterable
from random import Random

_START, _END = "^^", "$"
_SHORTEST, _LONGEST = 4, 14


class Inventor:
    """Each letter follows the two before it as it does in some word of the list."""

    def __init__(self, items: Iterable[str]) -> None:
        self._following: dict[str, list[str]] = defaultdict(list)
        for word in (
            word for item in items if "{" not in item for word in item.split() if len(word) >= _SHORTEST
        ):
            spelt = _START + word + _END
            for index in range(len(word) + 1):
                self._following[spelt[index : index + 2]].append(spelt[index + 2])

    def word(self, random: Random) -> str:
        spelt = _START
        while not spelt.endswith(_END) and len(spelt) < _LONGEST:
            spelt += random.choice(self._following[spelt[-2:]])
        word = spelt.strip(_START + _END)
        if len(word) < _SHORTEST:
            return self.word(random)
        # Short lists mostly give back their own words; one changed letter makes sure of a new one.
        place = random.randrange(1, len(word) - 2)
        return (
            word[:place]
            + random.choice("aeiou" if word[place] in "aeiou" else "lnrstmdg")
            + word[place + 1 :]
        )
