from fractions import Fraction
from math import comb

import pytest

from fermigibbs.choice.enumeration import Enumerator, NotAProbabilityError, TooManyBranchesError
from fermigibbs.reference.series import Series

THIRD = Fraction(1, 3)


def heads(tosses, p, chooser):
    return sum(chooser.coin("toss", p) for _ in range(tosses))


def binomial(n, p):
    return {k: comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)}


def geometric(chooser):
    return chooser.geometric("t")


def test_every_path_is_followed_once():
    enumerator = Enumerator()
    assert enumerator.law(heads, 5, THIRD) == binomial(5, THIRD)
    assert enumerator.paths == 32


def test_later_choices_may_depend_on_earlier_ones():
    def procedure(chooser):
        return chooser.uniform("u", 1 + chooser.pick("p", [THIRD, 0, 2 * THIRD]))

    assert Enumerator().law(procedure, weight=Fraction(9)) == {0: 5, 1: 2, 2: 2}


def test_the_geometric_tail_is_dropped_or_kept_whole():
    assert Enumerator(2).law(geometric) == {1: 0.5, 2: 0.25}
    assert Enumerator(2, keep_tail=True).law(geometric) == {1: 0.5, 2: 0.25, 3: 0.25}
    assert Enumerator(0).law(geometric) == {}


def test_branches_past_the_order_of_a_series_are_pruned():
    beta, enumerator = Series.beta(2), Enumerator()
    law = enumerator.law(heads, 6, beta)
    assert law == {k: binomial(6, beta)[k] for k in range(3)}
    assert enumerator.paths == 1 + 6 + 15


def test_a_subroutine_is_enumerated_once_and_its_calls_are_independent():
    enumerator = Enumerator()
    law = enumerator.law(lambda c: c.call("a", heads, 4, THIRD) + c.call("b", heads, 4, THIRD))
    assert law == binomial(8, THIRD)
    assert enumerator.paths == 2**4 + 5 * 5
    assert enumerator.subroutine(heads, 2, THIRD) == binomial(2, THIRD)


@pytest.mark.parametrize(
    "procedure",
    [
        lambda c: c.coin("bad", 4 * THIRD),
        lambda c: c.coin("bad", -THIRD),
        lambda c: c.pick("bad", [THIRD, THIRD]),
        lambda c: c.pick("bad", [2, -1]),
    ],
)
def test_weights_that_are_no_law_are_refused(procedure):
    with pytest.raises(NotAProbabilityError, match="'bad'"):
        Enumerator().law(procedure)


def test_the_allowance_is_exact():
    assert Enumerator(allowance=8).law(heads, 3, THIRD) == binomial(3, THIRD)
    with pytest.raises(TooManyBranchesError, match="more than 7"):
        Enumerator(allowance=7).law(heads, 3, THIRD)
