import pytest

from bibscan.text.folding import fold, latinise


@pytest.mark.parametrize(
    ("printed", "key"),
    [("Işık", "isik"), ("İNCE", "ince"), ("Straße", "strasse"), ("Łódź", "lodz"), ("ʿAbbāsī", "abbasi")],
)
def test_folding_drops_case_and_diacritics(printed, key):
    assert fold(printed) == key


@pytest.mark.parametrize(
    ("read", "meant"),
    [("Wοlf", "Wolf"), ("ΤΑ", "TA"), ("Αθήνα", "Αθήνα"), ("Москва", "Москва"), ("και", "και")],
)
def test_look_alikes_become_latin_only_in_latin_words(read, meant):
    assert latinise(read) == meant
