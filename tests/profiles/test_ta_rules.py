import pytest

from bibscan.profile import Profile
from bibscan.segment.stage import Segmentation
from support.invented import invented_entries, unlabelled
from support.marked import marked, unmarked

REFERENCE = "<reference>In: ZQ 4.1980.1-9."
IMPRINT = "<location>Wien, <year>1974, <pages>90 S."

ENTRIES = {
    "article": [
        f"<author>Felsner, Irmgard\t<title>Salz und Seide. {REFERENCE} <material>2 Karten. <comment>[Tuz.]",
        f"<author>Felsner, Hans-Otto <title>Salz in Bursa. {REFERENCE} Auch in: TA 3.14.20-31.",
        f"<author>Whitcombe, E. R. — de Vries, Anke van <title>The salt trade. {REFERENCE}",
        f"<author>Whitcombe, Hugh Kendal <title>A history of salt. {REFERENCE}",
        f"<author>Whitcombe, E.—H. K. Lindhorst. <title>Salt. {REFERENCE}",
        f"<author>Aksoylu, M. Orhan <title>Osmanlı tuzlaları. {REFERENCE}",
        f"<author>Aksoylu, Cemil <title>Kerem Paşa vakfı. {REFERENCE}",
        f"<author>Aksoylu, Cemil <title>I. Selim devrinde tuz. {REFERENCE}",
        f"<author>Aksoylu, Cemil <title>Namık Kemal'in mektupları. {REFERENCE}",
        "<author>Aksoylu, Cemil Orhan <title>istanbul'da tuz, <reference>in: ZQ 4.1980.1-9.",
        f"<author>Dobrin, Oleg Pavlovič <title>Soljanye promysly. {REFERENCE}",
        f"<author>al-Mallāḥ, ʿAbd al-Karīm <title>Tiǧārat al-milḥ. {REFERENCE}",
        f"<author>Felsner,   Irmgard   Ruth       <title>Salz   und   Seide. {REFERENCE}",
        f"<author>KARADENİZ. Nermin <title>Tuz [ve ipek] üzerine. {REFERENCE} <comment>{{Über Salz.]",
        "<author>Felsner, Irmgard <title>Salz. Ein Versuch. <reference>Neue Hefte 4.1980.1-9.",
        "<author>Felsner, Irmgard <title>Salz. <reference>In: Gewürze. O. Lindhorst ed. Wien, 1980, S. 5-9.",
        f"<title>Bericht über das Jahr 1979. {REFERENCE}",
    ],
    "monograph": [
        "<author>Felsner, Irmgard <title>Salz, 1500-1800. <location>Frankfurt a. M., <year>1974, "
        "<pages>XII+[3]+418 S., <material>6 Abb., 1 Faltkarte <series>(Schriften, 4). <comment>[Tuz.] "
        "<review>Rez. Otto Lindhorst, ZQ 5.1975.3-4. — E. Whitcombe, TA 3.14.9.",
        f"<author>Aksoylu, Cemil <title>Der Uhrmacher. 2. Aufl. <translator>Ruth Ehrenfeld trs. {IMPRINT}",
        "<author>Whitcombe, E. <title>Salt. <volumes>2 Bde., <location>Cambridge, Mass., <year>1979-80.",
        "<author>Aksoylu, Cemil <title>Tuz. <location>[İzmir], <year>o.J., <pages>90S.",
        f"<author>Aksoylu, Cemil <title>Tuz. {IMPRINT} <comment>[Nachdruck der Ausgabe Bursa, 1930, 80 S.]",
        f"<author>Aksoylu, Cemil <title>Tuz. {IMPRINT} <comment>[Salz.J <review>Rez. O. Lind, ZQ 5.1975.3.",
        f"<author>ÂŞIK KEREMÎ\t<title>Divan. <editor>Cemil Aksoylu ed. {IMPRINT}",
    ],
    "collection": [
        f"<title>Studien zu Murad V. <editor>O. K. Lindhorst — Nermin Karadeniz [u. a.] ed. {IMPRINT}",
        f"<title>Bursa, Edirne und ihre Basare. <volumes>Bd. 2, L-Z. {IMPRINT}",
    ],
    "conference": [
        "<location>Graz, <date>12.-15. IX. 1973: <title>2. Salzsymposium. "
        "<review>Bericht: I. Felsner, ZQ 3.1974.8.",
        "<location>Bad Ischl (Österreich), <date>29.V.-2.VI.1978 <title>Tuz semineri <comment>[Salzseminar].",
    ],
    "repetition": [
        "<author>Felsner, I. <title>Salz, 1500-1800 <comment>[s. TA 1.6, 2.12]. "
        "<review>Rez. H. Vasseur, ZQ 7.1975.2.",
        "<title>Handbuch der Salzkunde <comment>[s.ΤΑ 22-23.41).",
    ],
}


@pytest.fixture(scope="module")
def segmentation():
    return Segmentation(Profile.load("ta").overridden("the test", {"evidence": {"joint": []}}))


@pytest.mark.parametrize("kind", ENTRIES)
def test_the_conventions_of_each_type(segmentation, kind):
    expected = [f"<number>17. {entry}" for entry in ENTRIES[kind]]
    found = segmentation.entries([unmarked(entry) for entry in expected])
    assert [marked(entry) for entry in found] == expected
    assert {entry.type for entry in found} == {kind}


def test_a_doubtful_entry_is_less_probable_than_a_clear_one(segmentation):
    texts = (f"1. Aksoylu, Cemil{gap}Kerem Tolunzade divanı. {REFERENCE}" for gap in "\t ")
    clear, doubtful = segmentation.entries([unmarked(text) for text in texts])
    assert clear.confidence > 0.95 > 0.8 > doubtful.confidence


def test_joint_inference_mends_errors_of_the_local_rules(segmentation):
    gold = invented_entries(150, per_volume=50)
    local, joint = (
        sum(
            (found.type, found.spans) != (entry.type, entry.spans)
            for found, entry in zip(run, gold, strict=True)
        )
        for run in (
            it.entries(list(map(unlabelled, gold))) for it in (segmentation, Segmentation(Profile.load("ta")))
        )
    )
    assert joint < local < 15
