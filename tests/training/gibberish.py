"""Random text with the look of a bibliography. It is in no language, so the network learns only shapes."""

import string

LETTERS = "eeeeeaaaaiiiinnnnrrrsssttttooolllhhddccuummggkkppbbvvyyzzffwjjxq"
ACCENTED = "äöüüéèêëáàâãåíîïóòôõúùûýçşğıışčćšžřěňńśźżłđøőűăąęėįāīūēōțșñßḥḫṣṭḍẓṛṇḳġṯḏǧůďẕẖæœüöäéıışşçğčšāīūă"
GREEK = "αααεεηηιιοοοττννσςςρρκκππμμλλυωγδθχφβξζψάέήίόύώ"
CYRILLIC = "оооееааииннттссррввллккммддппуяыьгзбчйхжшюцщэфъ"
_AFTER = [""] * 14 + list(",,,,....::;-)]?!'’”“/ʾ") + [".,", ".)", ".]", "),"]
_BEFORE = [""] * 30 + list('(([[„“‘ʿ"')
_WITHIN = "'’ʿʾ-–/"
_LOOSE = ["—", "—", "–", "-", "•", "&", "=", "+", "*", "§"]


def phrase(random):
    """A few words in one style, as (character, styles). The styles are those of the typesetter."""
    styles = {
        style
        for style, share in (("italic", 0.24), ("bold", 0.1), ("smallcaps", 0.27))
        if random.random() < share
    }
    if "italic" in styles and random.random() < 0.93:
        styles = {"italic"}
    alphabet = random.choices([LETTERS, GREEK, CYRILLIC], [88, 6, 6])[0]
    if alphabet is not LETTERS:
        styles.discard("smallcaps")
    letters = []
    for _ in range(random.choice([1, 1, 2, 3])):
        word = random.choice(_BEFORE) + _word(random, alphabet, "smallcaps" in styles) + random.choice(_AFTER)
        letters += [(char, frozenset(styles)) for char in word]
        if random.random() < 0.05:
            mark = random.choice(
                [str(random.randrange(1, 10)), str(random.randrange(200)), "th", "e", "nd", "a"]
            )
            letters += [(char, frozenset(styles - {"smallcaps"} | {"superscript"})) for char in mark]
        if random.random() < 0.93:
            letters.append((" ", frozenset(styles)))
    return letters


def _word(random, alphabet, name):
    kind = (
        "word"
        if name
        else random.choices(["word", "number", "initial", "capitals", "sign"], [62, 16, 8, 10, 4])[0]
    )
    if kind == "number":
        numbers = ("".join(random.choices(string.digits, k=random.randint(1, 4))) for _ in range(3))
        return "".join(number + random.choice("...--–,:(+/") for number in numbers)[: random.randint(1, 12)]
    if kind == "sign":
        return random.choice(_LOOSE)
    accents = random.choice([0, 0.1, 0.35]) if alphabet is LETTERS else 0
    length = 1 if kind == "initial" else random.randint(2, 5 if kind == "capitals" else 9)
    word = "".join(random.choice(ACCENTED if random.random() < accents else alphabet) for _ in range(length))
    if kind != "word" or name:
        word = word.replace("ß", "s")
    if length > 3 and random.random() < 0.06:
        word = word[:2] + random.choice(_WITHIN) + word[2:]
    if accents and random.random() < 0.06:
        at = random.randrange(length)
        return word[:at] + "İ" + word[at + 1 :] if kind != "word" else "İ" + word[1:]
    if kind == "word":
        return word.capitalize() if random.random() < (0.8 if name else 0.4) else word
    return word.upper() + "." * (kind == "initial")
