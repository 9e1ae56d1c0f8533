"""What a declaration looks for, with its word lists read."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bibscan.errors import UsageError
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.mln.language.formulas import Text
from bibscan.segment.mln.language.statements import Declaration, WordList
from bibscan.segment.tokens import tokenize
from bibscan.text.folding import fold, latinise

Trie = dict[str, Any]  # by word; the key COMPLETE marks the end of a phrase
COMPLETE = " "


@dataclass(frozen=True, eq=False)
class Matcher:
    patterns: tuple[re.Pattern[str], ...]
    strings: tuple[str, ...]
    phrases: Trie


def word_key(word: str) -> str:
    return fold(latinise(word))


def matcher_for(declaration: Declaration, profile: Profile) -> Matcher:
    patterns = tuple(source for source in declaration.sources if isinstance(source, re.Pattern))
    strings = _strings(declaration, profile)
    match declaration.kind:
        case "brackets" if patterns or len(strings) != 2 or set(strings[0]) & set(strings[1]):
            raise declaration.error('expected opening and closing characters that differ, such as "([", ")]"')
        case "phrase" if patterns:
            raise declaration.error("expected strings and lists in a phrase; a pattern makes a stretch")
        case "stretch" | "delimiter":
            return Matcher((*patterns, *(re.compile(re.escape(string)) for string in strings)), (), {})
        case "brackets":
            return Matcher((), strings, {})
    return Matcher(patterns, (), _trie(declaration, strings))


def _strings(declaration: Declaration, profile: Profile) -> tuple[str, ...]:
    strings = [source.value for source in declaration.sources if isinstance(source, Text)]
    if "" in strings:
        raise declaration.error("expected a string that is not empty")
    for source in declaration.sources:
        if isinstance(source, WordList):
            try:
                strings += profile.word_list(source.path)
            except UsageError as error:
                raise declaration.error(str(error)) from error
    return tuple(strings)


def _trie(declaration: Declaration, strings: tuple[str, ...]) -> Trie:
    root: Trie = {}
    if not strings:
        return root
    tokens = tokenize([Entry(string) for string in strings])
    keys = list(map(word_key, tokens.words))
    words = tokens.word.tolist()
    for string, (first, stop) in zip(strings, pairwise(tokens.offsets.tolist()), strict=True):
        if first == stop:
            raise declaration.error(
                f'expected letters or digits in "{string}"; punctuation makes a delimiter'
            )
        if declaration.kind == "word" and stop > first + 1:
            raise declaration.error(f'expected one word, but "{string}" is several; declare a phrase')
        node = root
        for word in words[first:stop]:
            node = node.setdefault(keys[word], {})
        node[COMPLETE] = {}
    return root
