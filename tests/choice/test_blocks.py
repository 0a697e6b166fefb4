"""A seed's samples depend neither on who draws them nor on how many are asked for."""

import os
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from itertools import islice

import numpy as np
import pytest

from fermigibbs import InputError, beta_max, expect, iter_samples, load, processes, sample
from fermigibbs.choice import blocks

H = load("hubbard:6x6,t=1,U=4")
CASES = {"exact": (H, 200), "structural": (H, 200), "walk": ("kitaev:1,mu=1", 500)}


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "_MICROSECONDS_IN_A_BLOCK", 500)


@pytest.fixture(scope="module")
def pool():
    with processes.worker_pool(2) as executor:
        yield executor


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
@pytest.mark.parametrize("method", CASES)
def test_workers_and_counts_change_no_sample(small_blocks, pool, method):
    h, count = CASES[method]
    alone = sample(h, "max", count, 1, method)
    assert len(alone) == count and alone != sample(h, "max", count, 2, method)
    assert sample(h, "max", count - 1, 1, method) == alone[:-1]
    with ThreadPoolExecutor(3) as threads:
        for executor in (threads, pool):
            assert sample(h, "max", count, 1, method, executor=executor) == alone


def test_workers_change_no_mean(small_blocks, pool):
    arguments, options = (H, "max", ["energy", (0, 5)]), {"samples": 500, "seed": 1}
    assert expect(*arguments, **options, executor=pool) == expect(*arguments, **options)


def test_a_local_dask_cluster(small_blocks):
    from distributed import Client, LocalCluster

    # With no dashboard the scheduler still serves HTTP, so that too is put on loopback.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"host": "127.0.0.1", "protocol": "tcp://", "processes": False, "n_workers": 2}
    with (
        LocalCluster(dashboard_address=None, scheduler_kwargs=quiet, **local) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor()
        assert sample(H, "max", 200, 1, executor=executor) == sample(H, "max", 200, 1)
        means = [
            expect(H, "max", "energy", samples=99, seed=1, executor=e) for e in (executor, None)
        ]
        assert means[0] == means[1]


def test_blocks_have_their_own_streams(small_blocks):
    states = sample("hubbard:16x16", "max", 100, 0)
    assert len(set(states)) == 100


def test_the_default_is_the_exact_method():
    assert beta_max(H) == beta_max(H, "exact") > 10 * beta_max(H, "structural")
    assert sample(H, "max", 5, 0) == sample(H, beta_max(H), 5, 0, "exact")


class Reluctant(Executor):
    """Runs the first three tasks and leaves the others pending."""

    _max_workers = 2

    def __init__(self):
        self.futures = []

    def submit(self, function, *arguments):
        self.futures.append(future := Future())
        if len(self.futures) <= 3:
            future.set_result(function(*arguments))
        return future


def test_few_blocks_are_in_flight_and_stopping_cancels_them(monkeypatch):
    monkeypatch.setattr(blocks, "_MICROSECONDS_IN_A_BLOCK", 1)
    executor = Reluctant()
    states = iter_samples(H, "max", 10**15, 0, "structural", executor=executor)
    assert list(islice(states, 3)) == list(
        islice(iter_samples(H, "max", 10**15, 0, "structural"), 3)
    )
    del states
    assert [future.cancelled() for future in executor.futures] == [False] * 3 + [True] * 3


def test_every_kind_of_seed():
    seeds = [7, [7], np.random.SeedSequence(7), np.random.PCG64(7), np.random.default_rng(7)]
    first, *others = (sample(H, "max", 20, seed) for seed in seeds)
    assert others == [first] * 4
    assert sample(H, "max", 20, seeds[2]) == first != sample(H, "max", 20, seeds[4])
    assert sample(H, "max", 20) != sample(H, "max", 20)


@pytest.mark.parametrize("bad", [{"seed": -1}, {"seed": 1.5}, {"seed": "one"}, {"executor": 4}])
def test_bad_options_are_refused_before_the_first_sample(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        iter_samples(H, "max", **bad)
    with pytest.raises(InputError, match=next(iter(bad))):
        expect(H, "max", "energy", **bad)


@pytest.mark.parametrize(("given", "seen"), [({}, "1"), ({"OMP_NUM_THREADS": "3"}, None)])
def test_workers_use_one_blas_thread_unless_told(monkeypatch, given, seen):
    for name in processes._THREAD_COUNTS:
        monkeypatch.delenv(name, raising=False)
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    with processes.worker_pool(1) as executor:
        assert executor.submit(os.getenv, "OPENBLAS_NUM_THREADS").result() == seen
    assert "OPENBLAS_NUM_THREADS" not in os.environ
