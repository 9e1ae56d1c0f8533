"""What names look like in any bibliography. All words are folded: no case, no diacritics."""

from functools import cache
from importlib.resources import files


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PARTICLES = _words(
    "af al am auf av d' da dal dall' dalla das de degli dei del dell' della delle dello dem den der des "
    "di do dos du el het ibn im l' la las le lo los op 't te ten ter v. van vande vanden vander vom von zu "
    "zum zur"
)
# Capitalised, these are more often a given name or a whole surname than a particle.
AMBIGUOUS_PARTICLES = _words("al am do im lo los te v. af av het op")
SAINTS = _words("saint sainte san santa mac mc abu abou")

SUFFIXES = _words("jr jr. sr. jun. sen. junior fils pere filho neto sobrinho ii iii iv 2nd 3rd s.j. o.p.")
CONJUNCTIONS = _words("and und et u. with avec mit con")
# Also found inside surnames ("Ortega y Gasset") or among initials, so they need a whole name before them.
WEAK_CONJUNCTIONS = _words("y e i ve en og och a es и και")
OTHERS = (
    "et al.", "et. al.", "et alii", "et coll.", "u. a.", "e. a.", "and others", "und andere", "et autres",
    "y otros", "e outros", "e altri", "v. d.", "i dr.", "и др.", "etc.",
)  # fmt: skip

INSTITUTION_WORDS = _words(
    "academia academie academy accademia administration agence agencia agency akademie akademija "
    "akademisi amt archiv archive archives archivio asociacion associacao association associazione "
    "authority bakanligi banco banque baskanligi biblioteca bibliothek bibliotheque board bundesamt "
    "bundesministerium bureau center centre centro collaboration college comissao comision comitato "
    "comite commission committee company conference congres congress conseil consejo conselho consiglio "
    "consortium corporation council dernegi departamento departement department dept direccao direcao "
    "direccion direction directorate division enstitusu fakultesi federation fondation fondazione fonds "
    "foundation fund fundacao fundacion gesellschaft gmbh gobierno gouvernement government governo group "
    "groupe groupement grupo inc institut institute institution instituto international internationale "
    "istituto junta kommission kurumu laboratoire laboratory league library ltd ministere ministerio "
    "ministerium ministero ministry mudurlugu musee museo museum nacional national nationale nations "
    "nazionale network observatoire observatory office organisation organizacao organizacion organization "
    "parliament program programme project secretaria secretariat senate service services sociedad "
    "sociedade societa societe society statistics stiftung survey team union united universidad "
    "universidade universita universitat universite universitesi university vakfi verband verein world "
    "zentrum"
)
# No person's name holds one of these in lower case.
FUNCTION_WORDS = _words("of for the on fur pour sur para per")


@cache
def given_names() -> frozenset[str]:
    """Common given names, which settle the order of "Boehringer Sandra"."""
    return _words(files(__package__).joinpath("given_names.txt").read_text("utf-8"))
