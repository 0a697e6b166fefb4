import json
import pickle
from dataclasses import asdict
from fractions import Fraction

import pytest

import fermigibbs

H = "hubbard:2"


@pytest.mark.parametrize(
    ("compute", "beta"),
    [
        (lambda: fermigibbs.expect(H, "max", "energy", samples=2)[0], fermigibbs.beta_max(H)),
        (lambda: fermigibbs.expect(H, "max", (0, 1), "series")[0], fermigibbs.beta_max(H, "walk")),
        (lambda: fermigibbs.expect(H, 0.1, "energy", "dense")[0], Fraction(1, 10)),
        (lambda: fermigibbs.log_partition(H, "max"), fermigibbs.beta_max(H, "walk")),
    ],
)
def test_a_result_carries_its_beta_and_its_fields_stay_json(compute, beta):
    result = compute()
    copied = pickle.loads(pickle.dumps(result))
    assert copied == result and copied.beta == result.beta == beta
    assert json.loads(json.dumps(asdict(result))) == vars(result)
