"""Typefaces from Debian's font packages."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from PIL import ImageFont


class Face(NamedTuple):
    package: str
    roman: str
    italic: str
    bold: str
    small_capitals: bool = True  # whether it has true ones

    @cache  # noqa: B019 (the faces live as long as the process)
    def font(self, cut, size):
        name = getattr(self, cut)
        if name not in _font_files():
            raise FileNotFoundError(f"the font {name} is missing: apt install {self.package}")
        return ImageFont.truetype(_font_files()[name], size)


def _family(package, stem, cuts=("Regular", "Italic", "Bold"), small_capitals=True):
    return Face(package, *(stem + cut for cut in cuts), small_capitals)


def _gyre(name):
    return _family("fonts-texgyre", f"texgyre{name}-", ("regular", "italic", "bold"))


# The faces that `make test` installs. Libertine and Modern have Greek and Cyrillic letters too.
FACES = {
    "libertine": _family("fonts-linuxlibertine", "LinLibertine_", ("R", "RI", "RB")),
    "modern": _family("fonts-cmu", "cmun", ("rm", "ti", "bx")),
    "times": _gyre("termes"),
    "palatino": _gyre("pagella"),
    "schoolbook": _gyre("schola"),
    "bookman": _gyre("bonum"),
    "helvetica": _gyre("heros"),
}

# Only for training the glyph network.
MORE_FACES = {
    "biolinum": _family("fonts-linuxlibertine", "LinBiolinum_", ("R", "RI", "RB")),
    "concrete": _family("fonts-cmu", "cmuno", ("rm", "ti", "bx"), small_capitals=False),
    "slanted": _family("fonts-cmu", "cmun", ("rm", "sl", "rb")),
    "garamond": _family("fonts-ebgaramond", "EBGaramond12-"),
    "junicode": _family("fonts-junicode", "JunicodeTwoBeta-"),
    "oldstandard": _family("fonts-oldstandard", "OldStandard-", small_capitals=False),
    "charis": _family("fonts-sil-charis", "CharisSIL-"),
    "vollkorn": _family("fonts-vollkorn", "Vollkorn-"),
    "liberation": _family("fonts-liberation", "LiberationSerif-", small_capitals=False),
    "narrow": _family("fonts-liberation", "LiberationSansNarrow-", small_capitals=False),
    "typewriter": _family("fonts-liberation", "LiberationMono-", small_capitals=False),
    "gentium": _family("fonts-sil-gentiumplus", "GentiumPlus-"),
    "baskerville": _family("fonts-adf-baskervald", "BaskervaldADFStd", ("", "-Italic", "-Heavy"), False),
    "bodoni": _family("fonts-adf-berenis", "BerenisADFPro-", small_capitals=False),
    "accanthis": _family("fonts-adf-accanthis", "AccanthisADFStdNo3-", small_capitals=False),
    "tribun": _family("fonts-adf-tribun", "TribunADFStd-", small_capitals=False),
    "cardo": _family("fonts-cardo", "Cardo", ("104s", "i99", "b101")),
    "didot": _family("fonts-gfs-didot", "GFSDidot", ("", "Italic", "Bold"), small_capitals=False),
    "elstob": _family("fonts-elstob", "ElstobD-8pt", ("", "Italic", "Bold")),
    "stix": _family("fonts-stix", "STIXGeneral-", small_capitals=False),
    "dejavu": _family("fonts-dejavu-extra", "DejaVuSerifCondensed", ("", "-Italic", "-Bold"), False),
    "courier": _gyre("cursor"),
}

# Never trained on, so that measuring on them tells how a new book will fare.
UNSEEN_FACES = {
    "caladea": _family("fonts-crosextra-caladea", "Caladea-", small_capitals=False),
    "carlito": _family("fonts-crosextra-carlito", "Carlito-", small_capitals=False),
    "paratype": _family("fonts-paratype", "PTF", ("55F", "56F", "75F"), small_capitals=False),
    "artemisia": _family("fonts-gfs-artemisia", "GFSArtemisia", ("", "It", "Bold"), small_capitals=False),
}


@cache
def _font_files():
    folders = (Path("/usr/share/fonts"), Path("/usr/share/texmf/fonts"))
    return {path.stem: path for folder in folders for path in folder.glob("**/*.[ot]tf")}
