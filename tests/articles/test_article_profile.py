import json

from support.dump import dump
from support.ocr_files import write_volume
from support.page_setting import Note, PageBreak
from support.typesetting import Heading, Prose

FILLER = (
    " The tide turns twice a day, and with it all the work of the port, "
    "from the pilots to the men on the quays." * 3
)
NAMED = [
    Prose("Ports silt up (Holm 1990, 1993), as Oruk et al. (2002) also found.<sup>1</sup>" + FILLER),
    Note("<sup>1</sup> See Karl Brisk, <i>The Building of Harbours</i>, Leith, Mole Press, 1984, p. 7."),
    Prose("Dredging helps little (Varga 1993).<sup>2</sup> It is costly.<sup>3</sup>" + FILLER),
    Note("<sup>2</sup> Ibid., p. 9."),
    Note("<sup>3</sup> The figures are those of Holm (1990)."),
    Prose(FILLER),
    PageBreak(),
    Heading("References"),
    "Holm, A. (1990). <i>Tides of the north, and what they do to the ports "
    "that lie there</i>. Kiel: Quay Press.",
    "Holm, A. (1993). Slack water. <i>Harbour Studies</i>, 4, 1-20.",
    "Quist, R. (1999). <i>Piers</i>. Leith: Mole.",
    "Varga, P. (1993). <i>One port and its long history from the first "
    "pier to the last crane</i>. Leith: Mole.",
    "Varga, P. (1993). <i>Another port</i>. Leith: Mole.",
]


def numbered(name):
    return [
        Heading(f"On {name}"),
        Prose("Ports silt up [1, 3]." + FILLER),
        Prose(FILLER),
        Heading("References"),
        *(
            f"[{number}] A. Holm. {name} of the north, part {number}. Harbour Studies, 4:1-20, 1990."
            for number in (1, 2, 3)
        ),
        PageBreak(),
    ]


def cited(bibscan, tmp_path, paragraphs, **layout):
    """Each citation as printed, with the title of its entry or the number of its candidates."""
    write_volume(tmp_path / "scans" / "ports", paragraphs, **layout)
    result = bibscan(
        "run", "scans", "--profile", "article", "--work", "work", "--db", "ports.sqlite", "--workers", 1
    )
    assert result.exit_code == 0, result.stderr
    tables = dump(f"sqlite:///{tmp_path / 'ports.sqlite'}")
    titles = {entry["id"]: entry["title"][:18] for entry in tables["entries"]}
    citations = sorted(tables["citations"], key=lambda row: (row["passage"], row["position"]))
    return [
        (row["printed"], titles.get(row["entry_id"], len(json.loads(row["candidates"])))) for row in citations
    ]


def test_body_notes_and_list_are_linked_and_loaded(bibscan, tmp_path):
    assert sorted(cited(bibscan, tmp_path, NAMED, indent="hanging")) == [
        ("Holm (1990)", "Tides of the north"),
        ("Holm 1990", "Tides of the north"),
        ("Holm 1993", "Slack water"),
        ("Ibid., p. 9.", "The Building of Ha"),
        ("Karl Brisk, The Building of Harbours, Leith, Mole Press, 1984, p. 7.", "The Building of Ha"),
        ("Oruk et al. (2002)", 0),
        ("Varga 1993", 2),
    ]


def test_each_article_of_a_volume_cites_its_own_list(bibscan, tmp_path):
    found = cited(bibscan, tmp_path, [*numbered("Tides"), *numbered("Piers")])
    assert [title[:5] for _, title in found] == ["Tides", "Tides", "Piers", "Piers"]
