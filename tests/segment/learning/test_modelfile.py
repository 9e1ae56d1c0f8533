import pickle
import random

import msgspec
import pytest

from bibscan.errors import UsageError
from bibscan.segment.crf.model import read_model
from bibscan.segment.crf.training import blank_model
from bibscan.segment.learning.modelfile import FORMAT, method_of, pack


@pytest.fixture(scope="module")
def model():
    return blank_model(("author", "title"))


def refusal(tmp_path, content):
    path = tmp_path / "my.model"
    path.write_bytes(content)
    with pytest.raises(UsageError, match=r"my\.model") as caught:
        read_model(path)
    return str(caught.value)


def test_a_model_comes_back_as_it_was_written(tmp_path, model):
    (tmp_path / "m").write_bytes(pack("hybrid", model))
    assert (tmp_path / "m").read_bytes().startswith(f"bibscan-model {FORMAT} hybrid ".encode())
    assert read_model(tmp_path / "m") == model
    assert method_of(tmp_path / "m") == "hybrid"


def test_a_file_cut_or_changed_anywhere_is_refused(tmp_path, model):
    content, rng = pack("crf", model), random.Random(0)
    for place in (20, 60, *rng.sample(range(90, len(content)), 10)):
        assert "truncated or damaged" in refusal(tmp_path, content[:place])
        assert "truncated or damaged" in refusal(
            tmp_path, content[:place] + b"\xfe\xfd" + content[place + 2 :]
        )


@pytest.mark.parametrize(
    "content", [b"", pickle.dumps({"labels": []}), b"lCRF" + bytes(60), b'{"text": "x"}\n']
)
def test_a_foreign_file_is_refused(tmp_path, content):
    assert "line 1: not a model file" in refusal(tmp_path, content)
    assert method_of(tmp_path / "my.model") is None


def test_a_newer_format_asks_for_an_upgrade(tmp_path, model):
    assert "upgrade bibscan" in refusal(
        tmp_path, pack("crf", model).replace(b"model %d" % FORMAT, b"model 99", 1)
    )


def test_a_model_of_another_method_is_named_as_such(tmp_path, model):
    assert "this model is for hmm" in refusal(tmp_path, pack("hmm", model))


@pytest.mark.parametrize("change", [{"labels": ["author"]}, {"transitions": b"1234"}, {"weights": None}])
def test_parts_that_do_not_fit_are_refused_despite_a_right_checksum(tmp_path, model, change):
    parts = msgspec.msgpack.decode(msgspec.msgpack.encode(model)) | change
    assert "not a sound model" in refusal(tmp_path, pack("crf", parts))
