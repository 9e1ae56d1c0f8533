from pathlib import Path

import pytest
from click.testing import CliRunner

from bibscan.profile import Profile
from bibscan.segment.crf.model import GENERAL_MODEL, read_model
from bibscan.segment.general.__main__ import rebuild
from bibscan.segment.methods import method_named
from support.references import fields, made_up, marked, segmented, write_entries

# Each line is a type and a made-up reference.
REFERENCES = Path(__file__).with_name("references.txt").read_text("utf-8").splitlines()


@pytest.fixture(scope="module", params=["crf", "skipchain"])
def general(request):
    return method_named(request.param).load(Profile.load("generic"), None)


@pytest.mark.parametrize("line", REFERENCES, ids=range(len(REFERENCES)))
def test_the_shipped_model_reads_many_styles(general, line):
    kind, text = line.split(" ", 1)
    [found] = segmented(general, [marked(text)])
    assert (fields(found), found.type) == (fields(marked(text)), kind)


def test_the_shipped_model_is_small_and_has_the_generic_profile_s_fields():
    manifest, model = Profile.load("generic").manifest, read_model(None)
    assert GENERAL_MODEL.stat().st_size < 10_000_000
    assert (model.labels, set(model.types.types)) == (manifest.fields, set(manifest.types))
    assert model.skip_weights


def test_one_command_rebuilds_it(tmp_path):
    pattern = "<author {Word}, {initial}.> <title {Word} {words}.> <publisher {Word},> <date {year}.>"
    write_entries(tmp_path / "anystyle.jsonl", made_up(pattern, 20))
    write_entries(
        tmp_path / "grobid-train.jsonl", [it for doc in "abc" for it in made_up(pattern, 3, doc=doc)]
    )
    result = CliRunner().invoke(rebuild, [str(tmp_path), "--out", str(tmp_path / "m"), "--rendered", "60"])
    assert result.exit_code == 0, result.output
    [gold] = made_up(pattern, 1, seed=9)
    [found] = segmented(method_named("skipchain").load(Profile.load("generic"), tmp_path / "m"), [gold])
    assert fields(found) == fields(gold)
