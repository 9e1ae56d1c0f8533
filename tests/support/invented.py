"""Any number of labelled entries in the manner of the Turkologischer Anzeiger. All of them are made up.

Words are built from syllables, so the vocabulary grows with the corpus as a real one does. Authors, journals
and places recur, and a repetition points to a book of an earlier volume.
"""

import random

from bibscan.records.entry import Entry, Span
from bibscan.records.page import StyleSpan

SYLLABLES = {
    "turkish": "ka ra de mir öz gül tan yıl dız şen er ay dın çe lik bo zo ğu ha sa ne ül kü tür ba şı",
    "german": "wal ter berg hof stein lin den ber ger mann rich feld ha gen brü cke schu le wer ke tal",
    "slavic": "ko va le no vi ča sla mir do bro že li ra du ški pe tro ja ni sto ri bo ga ze",
}
LINKS = {"turkish": "ve bir ile üzerine için", "german": "und der im zur von", "slavic": "i v na o za"}
GIVEN = {
    "turkish": "Ayla Cemil Nermin Orhan Sevim Tarık Zehra Kerem Leyla Nuri",
    "german": "Irmgard Konrad Otto Ruth Helga Ulrich Ingrid Norbert Eleanor Hugh",
    "slavic": "Milan Ilinca Boris Vesna Dragan Olga Stojan Ludmila Pavel Jelena",
}
PLACES = "Ankara|İstanbul|Wien|Leiden|Paris|Sofija|New York|Frankfurt am Main|Wiesbaden|Moskva|Leiden-Köln"
MATERIALS = ("Abb.", "Karten.", "Tafeln.", "Tab.", "Faks.")
ARTICLES = ("Die", "Der", "Das", "Zur", "Über")
SHARES = {"article": 70, "monograph": 17, "collection": 5, "conference": 2, "repetition": 6}


def invented_entries(count, seed=0, per_volume=2400, gaps=0.2):
    """`gaps` is the share of entries that keep the wide gap after their authors."""
    inventor = _Inventor(random.Random(seed), gaps)
    return [inventor.entry(index // per_volume + 1, index % per_volume + 1) for index in range(count)]


def unlabelled(entry):
    return Entry(entry.text, entry.id, entry.doc, entry.number, entry.styles)


class _Inventor:
    def __init__(self, rng, gaps):
        self.rng = rng
        self.gaps = gaps
        self.syllables = {language: text.split() for language, text in SYLLABLES.items()}
        self.people = []
        self.books = []
        self.journals = ["".join(rng.choices("ABDEFHIJKMOSTZ", k=rng.randint(2, 5))) for _ in range(200)]

    def entry(self, volume, number):
        [kind] = self.rng.choices(list(SHARES), SHARES.values())
        if kind == "repetition" and not (self.books and self.books[0][0] < volume):
            kind = "article"
        fields = [("number", f"{number}."), *getattr(self, kind)(volume, number)]
        text, spans, styles = "", [], []
        for label, value in fields:
            if spans:
                text += "\t" if spans[-1].label == "author" and self.rng.random() < self.gaps else " "
            start = len(text)
            # Braces mark small capitals.
            for index, piece in enumerate(value.replace("}", "{").split("{")):
                if index % 2:
                    styles.append(StyleSpan(len(text), len(text) + len(piece), "smallcaps"))
                text += piece
            spans.append(Span(start, len(text), label))
        return Entry(
            text, f"{volume}.{number}", str(volume), str(number), tuple(styles), type=kind, spans=tuple(spans)
        )

    def article(self, volume, number):
        yield "author", self.authors()
        yield "title", f"{self.title()}."
        if self.rng.random() < 0.25:
            yield "reference", f"In: TA {volume}.{self.rng.randint(1, number)}.{self.pages()}."
        else:
            yield "reference", f"In: {self.appearance()}."
        yield from self.maybe(0.05, "material", self.material)
        yield from self.maybe(0.6, "comment", self.translation)

    def monograph(self, volume, number):
        authors, title = self.authors(), self.title()
        self.books.append((volume, number, authors, title))
        yield "author", authors
        yield "title", f"{title}."
        yield from self.maybe(0.06, "translator", lambda: f"{self.person()} trs.")
        yield from self.imprint()

    def collection(self, volume, number):
        yield "title", f"{self.title()}."
        yield "editor", " — ".join(self.person() for _ in range(self.rng.randint(1, 3))) + " ed."
        yield from self.imprint()

    def conference(self, volume, number):
        day, month = self.rng.randint(1, 24), self.rng.choice(["II", "IV", "VI", "IX", "XI"])
        yield "location", f"{self.rng.choice(PLACES.split('|'))},"
        yield "date", f"{day}.-{day + 3}. {month}. {self.year()}:"
        yield "title", f"{self.title()}."
        yield from self.maybe(0.5, "review", lambda: f"Bericht: {self.person()}, {self.appearance()}.")

    def repetition(self, volume, number):
        earlier = self.rng.choice(self.books)
        while earlier[0] == volume:
            earlier = self.rng.choice(self.books)
        yield "author", earlier[2]
        yield "title", earlier[3].split(". ")[0]
        yield "comment", f"[s. TA {earlier[0]}.{earlier[1]}]."
        yield "review", self.reviews()

    def imprint(self):
        yield from self.maybe(0.1, "volumes", lambda: f"{self.rng.randint(2, 5)} Bde.,")
        yield "location", f"{self.rng.choice(PLACES.split('|'))},"
        yield "year", f"{self.year()},"
        yield "pages", f"{self.rng.choice(['', '', 'XII+', 'VIII+'])}{self.rng.randint(40, 900)} S."
        yield from self.maybe(0.2, "material", self.material)
        yield from self.maybe(0.3, "series", lambda: f"({self.phrase(3)}, {self.rng.randint(1, 90)}).")
        yield from self.maybe(0.5, "comment", self.translation)
        yield from self.maybe(0.3, "review", self.reviews)

    def maybe(self, share, label, make):
        return [(label, make())] if self.rng.random() < share else []

    def word(self, language):
        return "".join(self.rng.choices(self.syllables[language], k=self.rng.choice([2, 2, 3, 3, 4])))

    def phrase(self, length, language=None):
        language = language or self.rng.choice(list(SYLLABLES))
        words = [self.word(language).capitalize()]
        for _ in range(length - 1):
            if self.rng.random() < 0.25:
                words.append(self.rng.choice(LINKS[language].split()))
            word = self.word(language)
            words.append(word.capitalize() if self.rng.random() < 0.3 else word)
        return " ".join(words)

    def title(self):
        title = self.phrase(self.rng.randint(2, 7))
        return f"{title}. {self.phrase(self.rng.randint(2, 4))}" if self.rng.random() < 0.25 else title

    def translation(self):
        return f"[{self.rng.choice(ARTICLES)} {self.phrase(self.rng.randint(2, 7), 'german')}.]"

    def name(self):
        if self.people and self.rng.random() < 0.7:
            return self.rng.choice(self.people)
        language = self.rng.choice(list(SYLLABLES))
        first, second = self.rng.sample(GIVEN[language].split(), 2)
        forms = [first, f"{first} {second}", f"{first[0]}. {second[0]}.", f"{first} {second[0]}."]
        [given] = self.rng.choices(forms, [7, 1, 1, 1])
        self.people.append((self.word(language).capitalize(), given))
        return self.people[-1]

    def authors(self):
        names = [self.name() for _ in range(self.rng.choice([1, 1, 1, 1, 1, 2, 2, 3]))]
        return " — ".join(f"{{{family}}}, {given}" for family, given in names)

    def person(self):
        family, given = self.name()
        return f"{given} {{{family}}}"

    def year(self):
        return self.rng.randint(1970, 2000)

    def pages(self):
        first = self.rng.randint(1, 600)
        return f"{first}-{first + self.rng.randint(1, 40)}"

    def appearance(self):
        issue = self.rng.choice(["", f"{self.rng.randint(1, 4)}."])
        return (
            f"{self.rng.choice(self.journals)} {self.rng.randint(1, 120)}.{issue}{self.year()}.{self.pages()}"
        )

    def material(self):
        return f"{self.rng.randint(2, 60)} {self.rng.choice(MATERIALS)}"

    def reviews(self):
        each = (f"{self.person()}, {self.appearance()}." for _ in range(self.rng.randint(1, 3)))
        return "Rez. " + " — ".join(each)
