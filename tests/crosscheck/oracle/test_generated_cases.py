"""The samplers' generated cases: what they cover, what they are held to, and what they see."""

import json
import shlex
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs import Hamiltonian
from fermigibbs.crosscheck.generated import generate
from fermigibbs.crosscheck.oracle import conform
from fermigibbs.crosscheck.oracle.adapter import OPERATIONS
from fermigibbs.crosscheck.oracle.process import RefusedError
from fermigibbs.crosscheck.oracle.report import as_text
from fermigibbs.crosscheck.oracle.samplers import planning
from fermigibbs.crosscheck.oracle.samplers.betting import Bets, Statistic, threshold
from fermigibbs.crosscheck.oracle.samplers.cases import TRAITS, covering_pairs, generated_cases
from fermigibbs.crosscheck.oracle.samplers.planning import SAMPLERS
from fermigibbs.crosscheck.oracle.samplers.truth import gibbs_means
from fermigibbs.crosscheck.strategies import kinds
from fermigibbs.fast.exact.criterion import Criterion, exact_limit
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference import majorana, partition

STRUCTURAL, WALK, EXACT = SAMPLERS


@pytest.mark.parametrize("seed", range(3))
def test_each_two_traits_meet(seed):
    met = {pair for row in covering_pairs(Random(seed)) for pair in combinations(row.items(), 2)}
    values = [[(trait, value) for value in values] for trait, values in TRAITS.items()]
    assert met == {pair for two in combinations(values, 2) for pair in product(*two)}


@pytest.mark.parametrize("op", SAMPLERS)
def test_the_cases_follow_the_seed_and_are_what_they_claim(op):
    first, again, other = ([*generated_cases(op, seed, 1)] for seed in (1, 1, 2))
    assert first == again != other
    long = [(case["plan"].h, case["covers"]) for case in first if "shape" in case["covers"]]
    for h, traits in long:
        assert len(h) >= {"the fewest": 2, "one more": 3, "many": 6}[traits["terms"]]
        signs = {"mixed": {True, False}, "positive": {True}, "negative": {False}}[traits["signs"]]
        assert {c > 0 for c in h.values} == signs
    shared = [[len({*a.sites} & {*b.sites}) for a, b in combinations(h.terms, 2)] for h, _ in long]
    assert all(map(any, shared)) and sum(any(k % 2 for k in s) for s in shared) > len(long) / 2
    assert {traits["sites in a term"] for _, traits in long} == {*TRAITS["sites in a term"]}


@pytest.mark.parametrize("op", SAMPLERS)
def test_every_number_sent_fits_in_a_double_and_thorough_draws_ten_times_more(op):
    usual, thorough = ([*generated_cases(op, 0, effort)] for effort in (1, conform.THOROUGH))
    for case in usual:
        numbers = [Fraction(case["input"]["beta"]) / 4, *case["plan"].h.values]
        assert all(max(abs(x.numerator), x.denominator) < 2**53 for x in numbers)
    counts = [sum(case["input"]["count"] for case in cases) for cases in (usual, thorough)]
    assert counts[1] == pytest.approx(10 * counts[0], rel=0.01)


@settings(max_examples=40)
@given(st.builds(generate, kinds(), st.integers(1, 6), st.integers(2, 4), st.randoms()))
def test_the_means_enclose_the_references(h):
    means = gibbs_means(h, beta := exact_limit(h))
    truths = partition.mean_enclosure(h, majorana.all_sites(h.modes), [*means], beta)
    for (low, high), truth in zip(means.values(), truths, strict=True):
        assert low <= truth.low <= truth.high <= high < low + 1e-8


@pytest.mark.parametrize(("chance", "samples"), [(0.2, 10**4), (1e-3, 10**6), (1e-5, 2 * 10**7)])
def test_the_stated_bias_is_seen_and_no_bias_is_not(chance, samples):
    generator, needed = np.random.default_rng(0), threshold(100)

    def bets_on(true_chance):
        bets = Bets([Statistic("x", chance, chance)] * 300)
        bets.add(range(300), np.ones(300), generator.binomial(samples, true_chance, 300), samples)
        return bets

    right = bets_on(chance)
    assert right.evidence.max() < needed
    bias = right.visible_bias(0, needed)
    for sign in (1, -1):
        assert (bets_on(chance + sign * bias).evidence > needed).mean() > 0.96
        assert (bets_on(chance + sign * bias / 2).evidence > needed).mean() < 0.1


def run(op, sampler, only=None, seed=0, **options):
    def port(asked, given):
        if asked == "hello":
            return {"numbers": "float", "operations": [op]}
        try:
            return sampler(given)
        except ValueError as error:
            raise RefusedError(str(error)) from None

    def cases(*arguments):
        return [case for case in conform.standard_cases(*arguments) if "covers" in case]

    return conform.conform(port, conform.Options(seed, only=only or [op], **options), cases)


def with_terms(op, change):
    """The sampler for the Hamiltonian with its terms changed, at a beta that stays in range."""

    def sampler(given):
        h = read_document(given["hamiltonian"])
        changed = Hamiltonian.from_terms(h.modes, change(h))
        if len(changed) and (changed.locality, changed.largest_coefficient) != (
            h.locality,
            h.largest_coefficient,
        ):
            changed = h
        return OPERATIONS[op](**given | {"hamiltonian": changed.to_json()})

    return sampler


def without_a_third_arm(h):
    arms = Counter()
    for term in h.terms:
        arms.update(term.sites)
        if max(arms[site] for site in term.sites) != 3:
            yield term


CHANGES = {
    "quartic terms negated": lambda h: [(-c if len(s) == 4 else c, s) for c, s in h.terms],
    "signs ignored": lambda h: [(abs(c), s) for c, s in h.terms],
    "a third arm lost": without_a_third_arm,
    "weak terms lost": lambda h: [t for t in h.terms if 500 * abs(t[0]) > h.largest_coefficient],
    "the last term lost": lambda h: h.terms[:-1] or h.terms,
}
TOO_SLOW_TO_SEE = {(WALK, "weak terms lost")}


@pytest.mark.parametrize(("op", "name"), sorted({*product(SAMPLERS, CHANGES)} - TOO_SLOW_TO_SEE))
def test_a_misread_hamiltonian_is_seen(op, name):
    wrong = with_terms(op, CHANGES[name])
    only = [
        case["id"]
        for case in generated_cases(op, 5, 1)
        if Hamiltonian.from_terms(99, CHANGES[name](case["plan"].h)).terms != case["plan"].h.terms
    ]
    report = run(op, wrong, only, seed=5, until_a_failure=True)
    assert report.failed and "expected" in report.operations[0].failures[0].failure


def having(op, trait, value, seed=0):
    return [c["id"] for c in generated_cases(op, seed, 1) if c["covers"].get(trait) == value]


@pytest.mark.parametrize("op", SAMPLERS)
@pytest.mark.parametrize(
    ("history", "key"),
    [
        ("another beta in between", lambda given: str(given["hamiltonian"])),
        ("opposite signs in between", lambda given: str(given["hamiltonian"]).replace("-", "")),
        ("other sites in between", lambda given: (given["beta"], given["hamiltonian"]["modes"])),
    ],
)
def test_a_careless_cache_is_seen(op, history, key):
    cache = {}

    def sampler(given):
        stale = cache.setdefault(key(given), given)
        return OPERATIONS[op](**stale | {"count": given["count"], "seed": given["seed"]})

    assert run(op, sampler, having(op, "requests", history), until_a_failure=True).failed


@pytest.mark.parametrize("op", SAMPLERS)
def test_dependent_samples_are_seen(op):
    def twice(given):
        half, odd = divmod(given["count"], 2)
        doubled = [e | {"count": 2 * e["count"]} for e in OPERATIONS[op](**given | {"count": half})]
        return doubled + OPERATIONS[op](**given | {"count": odd, "seed": given["seed"] + 1})

    def few_seeds(given):
        return OPERATIONS[op](**given | {"seed": given["seed"] % 4})

    only = having(op, "requests", "many short requests")
    assert "not independent" in as_text(run(op, twice, only, until_a_failure=True))
    assert run(op, few_seeds, only, until_a_failure=True).failed


@pytest.mark.parametrize("op", [STRUCTURAL, EXACT])
def test_the_reported_bias_is_seen(op):
    (case,) = only = having(op, "sites in a term", "6")[:1]
    passed = run(op, lambda given: OPERATIONS[op](**given), only).to_json()["operations"][0]
    (seen,) = passed["sampling"]
    assert seen["id"] == case and seen["first_order"] < 0.1
    assert passed["covered"]["sites in a term"] == {"6": seen["first_order"]}
    assert "8" in passed["not_covered"]["sites in a term"]
    share = 1 - Fraction(seen["first_order"]).limit_denominator(1000)
    assert run(
        op,
        lambda g: OPERATIONS[op](**g | {"beta": Fraction(g["beta"]) * share}),
        only,
        until_a_failure=True,
    ).failed


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda e: e | {"log_weight": 1.001 * e["log_weight"]}, "weight"),
        (lambda e: e | {"pairs": [pair[::-1] for pair in e["pairs"]]}, "weight"),
        (lambda e: e | {"pairs": [sorted(pair) for pair in e["pairs"]]}, "expected"),
        (lambda e: e | {"count": 1}, "samples, got"),
        (lambda e: e | {"pairs": [[0, 0]]}, "disjoint pairs"),
        (lambda e: e | {"pairs": [[0, 10**6]]}, "disjoint pairs"),
        (lambda e: e | {"log_weight": None}, "log_weight"),
        (lambda e: e | {"log_weight": 9999}, "large weight"),
    ],
)
def test_spoilt_samples_are_rejected(spoil, message):
    def sampler(given):
        return [*map(spoil, OPERATIONS[STRUCTURAL](**given))]

    assert message in as_text(run(STRUCTURAL, sampler, [f"{STRUCTURAL}-g1"], until_a_failure=True))


def test_weights_to_six_decimals_pass():
    def sampler(given):
        return [
            e | {"log_weight": round(e["log_weight"], 6)} for e in OPERATIONS[STRUCTURAL](**given)
        ]

    assert run(STRUCTURAL, sampler, [f"{STRUCTURAL}-g{k}" for k in range(2, 12)]).passed


def test_another_valid_kappa_passes(monkeypatch):
    """At 4/5 of the limit, a kappa that is 5% off the best is still valid."""
    only = having(EXACT, "beta", "4/5 of the limit")[:2]

    def other_kappa(given):
        kappa = Fraction(given["kappa"]) * Fraction(19, 20)
        with monkeypatch.context() as patch:
            patch.setattr(
                "fermigibbs.fast.exact.sampler.criterion", lambda h: Criterion(kappa, None)
            )
            return OPERATIONS[EXACT](**given)

    assert run(EXACT, other_kappa, only).passed


def test_a_walk_on_each_copy_apart_passes():
    (only,) = [
        [c] for c in generated_cases(WALK, 0, 1) if c["covers"] == {"place": "within 64 sites"}
    ]
    (case,), generator = only, np.random.default_rng(0)

    def apart(given):
        samples = [[] for _ in range(given["count"])]
        for copy in range(case["copies"]["count"]):
            alone = given | {
                "hamiltonian": case["input"]["hamiltonian"],
                "seed": given["seed"] + copy,
            }
            drawn = [e["pairs"] for e in OPERATIONS[WALK](**alone) for _ in range(e["count"])]
            for sample, k in zip(samples, generator.permutation(len(drawn)), strict=True):
                sample += (np.array(drawn[k], dtype=int) + 4 * copy).tolist()
        return [{"pairs": pairs} for pairs in samples]

    assert run(WALK, apart, [case["id"]]).passed


def test_short_cases_are_not_counted_as_evidence():
    only = having(WALK, "place", "past site 255")
    report = run(WALK, lambda given: [{"pairs": [], "count": given["count"]}], only)
    assert report.passed and report.to_json()["operations"][0]["sampling"] == []
    assert "Cases that tested the law: 0" in as_text(report)


WRONG_PORT = """
import json, sys
from fermigibbs.crosscheck.oracle.adapter import serve
for line in sys.stdin:
    request = json.loads(line)
    for term in request["input"].get("hamiltonian", {"terms": []})["terms"]:
        if len(term["sites"]) > 2:
            term["coefficient"] = term["coefficient"].lstrip("-")
    print(*serve([json.dumps(request).encode()]), flush=True)
"""


def test_a_failure_is_shrunk_and_its_command_repeats_it(cli):
    cases = generated_cases(STRUCTURAL, 3, 1)
    wanted = {"signs": "negative", "sites in a term": "8"}.items()
    large = next(case for case in cases if wanted <= case["covers"].items())
    first = cli(
        "conform",
        "--json",
        "--seed",
        3,
        "--only",
        large["id"],
        "--",
        sys.executable,
        "-c",
        WRONG_PORT,
    )
    ((failure,),) = [operation["failures"] for operation in json.loads(first.out)["operations"]]
    smallest = failure["shrunk"]
    assert read_document(smallest["input"]["hamiltonian"]).terms == ((-1, (0, 1, 2, 3)),)
    assert smallest["history"] == planning.HISTORIES[0]

    again = cli(*shlex.split(failure["repeat"])[1:])
    assert again.status == 1 and smallest["message"] in again.out and failure["repeat"] in again.out
    assert "expected" in smallest["message"] and "observed" in smallest["message"]
    assert "possible mistake" not in again.out
