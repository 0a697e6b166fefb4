"""A dropped Hamiltonian is freed at once, without the help of the garbage collector."""

import gc
import pickle
import weakref
from fractions import Fraction
from itertools import count

import pytest

import fermigibbs
from fermigibbs.fast.caches import per_hamiltonian

BETA = Fraction(1, 1000)
USES = {
    "sample exact": lambda h: fermigibbs.sample(h, BETA, 3, 1, "exact"),
    "sample structural": lambda h: fermigibbs.sample(h, BETA, 3, 1, "structural"),
    "sample walk": lambda h: fermigibbs.sample(h, BETA, 1, 1, "walk"),
    "expect sample": lambda h: fermigibbs.expect(h, BETA, "energy", "sample", samples=100, seed=1),
    "expect series": lambda h: fermigibbs.expect(h, BETA, "energy", "series"),
    "expect dense": lambda h: fermigibbs.expect(h, BETA, "energy", "dense"),
    "log_partition": lambda h: fermigibbs.log_partition(h, BETA),
    "curve": lambda h: fermigibbs.curve(h, "energy", beta=[BETA, 100], method="series"),
    "beta_max": lambda h: [fermigibbs.beta_max(h, m) for m in ("exact", "structural", "walk")],
    "audit": lambda h: fermigibbs.audit(["3", "4.8"], h),
}
# A cache that already held an equal Hamiltonian would not keep this one.
_distinct = count(1009)


def new_hamiltonian():
    return fermigibbs.Hamiltonian.from_terms(1, [(Fraction(1000, next(_distinct)), (0, 1))])


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_dropped_hamiltonian_is_freed(use):
    use(new_hamiltonian())  # The compiler leaves cycles that hold its caller's frame.
    h = new_hamiltonian()
    alive = weakref.ref(h)
    gc.disable()
    try:
        result = use(h)
        del h
        assert result and alive() is None
    finally:
        gc.enable()


def counted():
    calls = []
    return calls, per_hamiltonian(lambda h, k: calls.append(k) or h.largest_coefficient * k)


def test_the_last_two_results_of_each_hamiltonian_are_kept():
    (calls, scaled), h, other = counted(), new_hamiltonian(), new_hamiltonian()
    for which, k in [(h, 1), (h, 2), (other, 1), (h, 1), (h, 2), (h, 3), (h, 1)]:
        assert scaled(which, k) == which.largest_coefficient * k
    assert calls == [1, 2, 1, 3, 1]


def test_a_worker_computes_once_for_all_its_copies(monkeypatch):
    monkeypatch.setattr("multiprocessing.parent_process", object)
    (calls, scaled), sent = counted(), pickle.dumps(new_hamiltonian())
    for _ in range(5):
        scaled(pickle.loads(sent), 1)
    assert calls == [1]
