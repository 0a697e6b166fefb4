import json

from jsonschema import Draft202012Validator

from fermigibbs.crosscheck.oracle.answers import ANSWERS
from fermigibbs.crosscheck.oracle.samplers.answers import SAMPLER_ANSWERS
from fermigibbs.crosscheck.oracle.shipped import (
    SCHEMA,
    VECTORS,
    operations,
    shipped_text,
    shipped_vectors,
)

CASES = shipped_vectors()["cases"]
VALIDATOR = Draft202012Validator(json.loads(shipped_text(SCHEMA)))


def test_the_shipped_vectors_have_not_drifted(cli, tmp_path):
    assert cli("vectors", "--output", tmp_path / "new").status == 0
    for name in (VECTORS, SCHEMA):
        assert (tmp_path / "new" / name).read_text() == shipped_text(name), "run `make vectors`"


def test_they_follow_their_schema():
    Draft202012Validator.check_schema(VALIDATOR.schema)
    VALIDATOR.validate(shipped_vectors())


def test_the_schema_rejects_a_float_for_a_rational():
    case = next(c for c in CASES if c["op"] == "steps")
    wrong = case | {"expected": [case["expected"][0] | {"alpha": 0.5}]}
    assert not VALIDATOR.is_valid(shipped_vectors() | {"cases": [wrong]})


def test_ids_flags_and_operations():
    assert len({case["id"] for case in CASES}) == len(CASES)
    assert {flag for case in CASES for flag in case["flags"]} == set(shipped_vectors()["flags"])
    assert operations() == [*ANSWERS, *SAMPLER_ANSWERS]
    assert '"seed"' not in shipped_text(VECTORS)


def test_only_bad_input_is_refused():
    assert all(("accepts-bad-input" in case["flags"]) == ("refused" in case) for case in CASES)


def test_an_unwritable_folder_is_refused(cli, tmp_path):
    (tmp_path / "file").write_text("kept")
    assert cli("vectors", "--output", tmp_path / "file").refused("cannot write")
    assert (tmp_path / "file").read_text() == "kept"
