"""Reading OpenFermion's text in bulk changes no result, error or notice."""

import random
import warnings

import pytest

from fermigibbs import InputError
from fermigibbs.problem.readers import openfermion, read_text

VALUES = [1.0, -0.1, 0.3, 0, 1e-17, 1e-105, 9e99, 0.5j, -2 + 1e-16j, 0.25 - 0.7j]
DAMAGE = ["", " ", "\n", "+", "-", "^", "[", "]", "(", "*", "j", "e", "9", "9999999", "/3"]


def random_text(rng):
    terms = []
    for _ in range(rng.randint(1, 4)):
        value, length = rng.choice(VALUES), rng.choice([0, 2, 2, 4, 4, 6])
        product = [(rng.choice([0, 1, 2, 3, 11]), rng.random() < 0.5) for _ in range(length)]
        terms.append((value, product))
        if rng.random() < 0.9:
            terms.append((value.conjugate(), [(mode, not up) for mode, up in product[::-1]]))
    text = " +\n".join(f"{c} [{' '.join(str(m) + '^' * up for m, up in p)}]" for c, p in terms)
    if rng.random() < 0.4:
        place = rng.randrange(len(text) + 1)
        text = text[:place] + rng.choice(DAMAGE) + text[place + rng.randrange(2) :]
    return text


def outcome(text):
    with warnings.catch_warnings(record=True, action="always") as notices:
        try:
            result = read_text(text)
        except InputError as error:
            result = str(error)
    return result, [str(notice.message) for notice in notices]


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
def test_bulk_and_term_by_term_agree(monkeypatch):
    rng = random.Random(0)
    texts = [random_text(rng) for _ in range(500)]
    in_bulk = [outcome(text) for text in texts]
    assert sum(openfermion._read_plain(text) is not None for text in texts) > 200
    assert sum(isinstance(result, str) for result, _ in in_bulk) > 50
    assert sum(bool(notices) for _, notices in in_bulk) > 50
    monkeypatch.setattr(openfermion, "_read_plain", lambda text: None)
    for text, expected in zip(texts, in_bulk, strict=True):
        assert outcome(text) == expected, text
