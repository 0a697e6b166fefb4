"""How a property is searched, and what its search must have met to count."""

import os
import time
from collections import Counter
from itertools import combinations

from hypothesis import given, note, seed, settings, target

# `make properties` sets this. Each property is then searched unseeded, for its share of the time.
MINUTES = float(os.environ.get("FERMIGIBBS_SEARCH_MINUTES", 0))


def shared_sites(h):
    """For each two terms, how many sites they share. They anticommute if that is odd."""
    return [len({*a.sites} & {*b.sites}) for a, b in combinations(h.terms, 2)]


class Search:
    """What the examples of one property have met."""

    current = None
    seconds_each = 0

    def __init__(self, needs):
        self.needs = needs
        self.met, self.closest, self.anticommuting = Counter(), {}, False

    def begin_example(self, h):
        shared = shared_sites(h)
        self.anticommuting = any(count % 2 for count in shared)
        self.met.update(examples=1, overlapping=any(shared), anticommuting=self.anticommuting)
        self.met.update({f"a term on {len(sites)} sites" for _, sites in h.terms})

    def require(self, examples):
        total = self.met["examples"]
        assert total >= examples, f"only {total} examples ran"
        assert self.met["overlapping"] >= 0.8 * total, f"too few overlap: {self.met}"
        assert self.met["anticommuting"] >= 0.5 * total, f"too few anticommute: {self.met}"
        assert all(self.met[case] for case in self.needs), f"a needed case was missed: {self}"

    def __str__(self):
        total = self.met["examples"]
        mix = (f"{self.met[kind] / total:.0%} {kind}" for kind in ("overlapping", "anticommuting"))
        cases = "".join(f"\n  {case}: met {self.met[case]} times" for case in self.needs)
        bounds = (
            f"\n  {name}: at most {float(value):.6g}, against {float(bound):.6g}"
            for name, (value, bound) in self.closest.items()
        )
        return f"{total} examples, {', '.join(mix)}{cases}{''.join(bounds)}"


def met(case, happened=True):
    """Counts a case that the property `needs`."""
    Search.current.met[case] += bool(happened)


def within(name, values, bound):
    """Asserts that no value is above the bound, and has Hypothesis push the largest toward it."""
    search, largest = Search.current, max(values, default=0)
    assert largest <= bound, f"{name} is {float(largest)}, above {float(bound)}"
    search.closest[name] = max((largest, bound), search.closest.get(name, (0, bound)))
    # Climbing from an example whose terms all commute would fill the search with such examples.
    if search.anticommuting:
        target(float(largest / bound), label=name)


def search(examples=150, needs=(), **strategies):
    """Like Hypothesis's `given`, for a property whose argument `h` is a Hamiltonian.

    The test also fails if too few examples overlap or anticommute, or a case in `needs` is missed.
    """

    def as_test(holds):
        @seed(None if MINUTES else holds.__name__)
        @settings(max_examples=examples, derandomize=False, print_blob=True)
        @given(**strategies)
        def example(**drawn):
            note(f"h = {drawn['h']!r}")
            Search.current.begin_example(drawn["h"])
            holds(**drawn)

        def test(record_property):
            Search.current, deadline = Search(needs), time.monotonic() + Search.seconds_each
            example()
            while MINUTES and time.monotonic() < deadline:
                example()
            Search.current.require(examples)
            record_property("searched", str(Search.current))

        test.is_property = True
        return test

    return as_test
