from collections import Counter
from fractions import Fraction

import pytest
from scipy.stats import chisquare

from fermigibbs import InputError
from fermigibbs.choice.single_paths import Equalised, Recording, Replayed, Sampled

DRAWS = 20_000
RARE = 1e-9


@pytest.mark.parametrize(
    ("kind", "ask", "law"),
    [
        (Sampled, lambda c: c.coin("x", 0.3), {True: 0.3, False: 0.7}),
        (Sampled, lambda c: c.pick("x", [0.2, 0, 0.7, 0.1]), {0: 0.2, 2: 0.7, 3: 0.1}),
        (Sampled, lambda c: c.uniform("x", 5), dict.fromkeys(range(5), 0.2)),
        (Sampled, lambda c: min(c.geometric("x"), 4), {1: 0.5, 2: 0.25, 3: 0.125, 4: 0.125}),
        (Equalised, lambda c: c.coin("x", RARE), {True: 2 / 3, False: 1 / 3}),
        (Equalised, lambda c: c.pick("x", [1 - RARE, 0, RARE]), {0: 0.5, 2: 0.5}),
    ],
)
def test_frequencies(kind, ask, law):
    chooser = kind(0)
    counts = Counter(ask(chooser) for _ in range(DRAWS))
    assert counts.keys() == law.keys()
    assert chisquare([counts[k] for k in law], [DRAWS * p for p in law.values()]).pvalue > 1e-4


@pytest.mark.parametrize("kind", [Sampled, Equalised])
def test_certain_coins(kind):
    chooser = kind(0)
    assert all(chooser.coin("x", 1) and not chooser.coin("x", 0) for _ in range(200))


def test_mass_lost_to_rounding_never_goes_to_an_impossible_option():
    chooser = Sampled(0)
    assert {chooser.pick("x", [0.25, 0.25, 0]) for _ in range(200)} == {0, 1}


def inner(count, chooser):
    return chooser.uniform("u", count), chooser.geometric("t")


def outer(chooser):
    return (
        chooser.coin("c", Fraction(1, 3)),
        chooser.call("sub", inner, 1000),
        chooser.pick("p", [0.5, 0.5]),
        chooser.uniform("u", 1000),
    )


def test_the_seed_fixes_the_answers():
    assert outer(Sampled(1)) == outer(Sampled(1)) != outer(Sampled(2))


def test_a_recording_changes_nothing_and_replays():
    plain, recording = Sampled(3), Recording(Sampled(3))
    outcomes = [outer(recording) for _ in range(20)]
    assert outcomes == [outer(plain) for _ in range(20)]
    replayed = Replayed(recording.script)
    assert [outer(replayed) for _ in range(20)] == outcomes
    assert replayed.labels_used == set(recording.script) == {"c", "sub/u", "sub/t", "p", "u"}
    with pytest.raises(InputError, match="no answer for 'c'"):
        outer(replayed)


def test_a_given_outcome_replaces_a_subroutine_until_the_next_script():
    script = {"c": [1], "p": [0], "u": [7], "sub/u": [5], "sub/t": [2]}
    replayed = Replayed(script, {"sub": None})
    assert outer(replayed) == (True, None, 0, 7)
    assert replayed.labels_used == {"c", "p", "u"}
    replayed.load(script)
    assert outer(replayed) == (True, (5, 2), 0, 7)


@pytest.mark.parametrize(
    ("answer", "ask"),
    [
        (1, lambda c: c.coin("x", 0)),
        (0, lambda c: c.coin("x", 1)),
        (1, lambda c: c.pick("x", [1, 0])),
        (2, lambda c: c.pick("x", [0.5, 0.5])),
        (-1, lambda c: c.pick("x", [0.5, 0.5])),
        (3, lambda c: c.uniform("x", 3)),
        (0, lambda c: c.geometric("x")),
    ],
)
def test_an_impossible_answer_is_refused(answer, ask):
    with pytest.raises(InputError, match="impossible"):
        ask(Replayed({"x": [answer]}))
