"""Every argument of `sample` and of its command reaches the kernel, as the reference reads it."""

import inspect
import math
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np
import pytest

import fermigibbs
from fermigibbs.cli import common
from fermigibbs.cli.sample import sample as command
from fermigibbs.fast import structural, walk
from fermigibbs.fast.exact import kernel
from fermigibbs.reference import conditions, criterion, locality, majorana, partition, truncation
from fermigibbs.reference.walk import mixing_time

pytestmark = pytest.mark.filterwarnings("ignore::fermigibbs.Notice")

KERNELS = {
    "exact": (kernel, "sample"),
    "structural": (structural, "sample_outputs"),
    "walk": (walk, "sample_leaves"),
}
ENTRY_POINTS = ("sample", "iter_samples", "command")
CASES = 12


class Call(NamedTuple):
    method: str
    arguments: dict
    stream: str
    thread: str


@pytest.fixture
def calls(monkeypatch):
    """The calls of the compiled kernels, which still do the work."""
    made = []

    def watched(method, real):
        def spy(generator, *arguments):
            names = inspect.signature(real).bind(generator, *arguments).arguments
            stream = str(generator.bit_generator.state)
            made.append(Call(method, names, stream, threading.current_thread().name))
            return real(generator, *arguments)

        return spy

    for method, (module, name) in KERNELS.items():
        monkeypatch.setattr(module, name, watched(method, getattr(module, name)))
    return made


def threads(jobs):
    return ThreadPoolExecutor(jobs, thread_name_prefix=f"pool of {jobs}")


@pytest.fixture(params=ENTRY_POINTS)
def draw(request, cli, calls, monkeypatch):
    """Samples through one entry point. Returns the states as JSON, and the kernels' calls."""
    monkeypatch.setattr(common, "worker_pool", threads)

    def run(source, beta, *, mu=None, drop_below=None, jobs=None, **arguments):
        calls.clear()
        if request.param == "command":
            given = arguments | {"beta": beta, "mu": mu, "drop-below": drop_below, "jobs": jobs}
            flags = [f"--{k.replace('_', '-')}={x}" for k, x in given.items() if x is not None]
            return cli("sample", source, *flags).lines, list(calls)
        h = fermigibbs.load(source, mu=mu, drop_below=drop_below)
        with threads(jobs or 1) as pool:
            function = getattr(fermigibbs, request.param)
            states = function(h, beta, executor=jobs and pool, **arguments)
            return [state.to_json() for state in states], list(calls)

    return run


def generated(method):
    """Yields a Hamiltonian, its beta and the arguments. Every option is both given and left out."""
    random = Random(method)

    def column(*options):
        return random.sample([options[k % len(options)]() for k in range(CASES)], CASES)

    def absent():
        return None

    columns = {
        "mu": column(absent, lambda: Fraction(random.randint(4, 40), random.choice((2, -2)))),
        "drop_below": column(absent, lambda: Fraction(1, 2)),
        "beta": column(lambda: "max", lambda: Fraction(random.randint(1, 99), 100)),
        "samples": column(lambda: random.randint(1, 9)),
        "jobs": column(absent, lambda: random.randint(2, 4)),
    }
    if method == "walk":
        tiny = (lambda: Fraction(random.randint(1, 9), 10 ** random.randint(1, 12)),) * 3
        ends = (lambda: Fraction(1), lambda: Fraction(1, 10**12))
        columns["epsilon"] = column(absent, *ends, *tiny)
        fewer, more = (lambda: random.randint(36, 300)), (lambda: random.randint(10**4, 10**5))
        columns["steps"] = column(absent, absent, lambda: "certified", fewer, more)
    for values in zip(*columns.values(), strict=True):
        given = dict(zip(columns, values, strict=True)) | {"method": method, "seed": 0}
        given["spin_order"] = "none" if given["mu"] else None
        h = ()
        while not len(h):
            shape = f"{random.randint(2, 3)},terms=3,locality={random.choice((2, 4, 6))}"
            given["source"] = f"random:{shape},seed={random.randrange(1000)}"
            h = fermigibbs.load(given["source"], mu=given["mu"], drop_below=given["drop_below"])
        limit = {
            "exact": fermigibbs.beta_max,
            "structural": locality.structural_limit,
            "walk": locality.walk_limit,
        }[method](h)
        if given["beta"] != "max":
            given["beta"] *= limit
        yield h, limit if given["beta"] == "max" else given["beta"], given


def close(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def assert_has_the_terms(tables, h):
    rows = [tuple(row) for row in np.split(tables.sites, tables.starts[1:-1])]
    assert rows == [sites for _, sites in h.terms]
    assert list(tables.phases % 4) == [majorana.as_string(G)[0] for _, G in majorana.terms(h)]


def assert_is_the_papers_input(setting, h, beta, N):
    NR = N * locality.R(h)
    assert_has_the_terms(setting, h)
    assert (setting.NR, setting.d) == (NR, locality.d(h))
    strengths = [float(2 * NR * beta * abs(coefficient)) for coefficient, _ in h.terms]
    assert list(setting.reach * setting.strengths) == close(strengths)


def only_call(draw, given):
    states, made = draw(**given)
    assert len(states) == given["samples"]
    (call,) = made
    assert call.method == given["method"]
    assert call.thread.startswith(f"pool of {given['jobs']}" if given["jobs"] else "Main")
    return call.arguments


def test_the_walk(draw):
    for h, beta, given in generated("walk"):
        seen, epsilon = only_call(draw, given), given["epsilon"] or Fraction(1, 1000)
        assert_is_the_papers_input(seen["setting"], h, beta, 25)
        t_max = truncation.t_max_for(truncation.delta_for(epsilon, h.modes))
        assert len(seen["setting"].orders) == t_max
        certified = given["steps"] in (None, "certified")
        assert seen["steps"] == (mixing_time(h, beta, epsilon) if certified else given["steps"])
        Z = partition.z_estimate(h, majorana.all_sites(h.modes), beta, conditions.PRECISION)
        assert math.prod(seen["factors"].values) == pytest.approx(Z, rel=1e-14, abs=0)


def test_algorithm_4_1(draw):
    for h, beta, given in generated("structural"):
        setting = only_call(draw, given)["setting"]
        assert_is_the_papers_input(setting, h, beta, 24)
        assert len(setting.orders) == 0


def test_the_exact_sampler(draw):
    for h, beta, given in generated("exact"):
        tables = only_call(draw, given)["tables"]
        assert_has_the_terms(tables, h)
        J, m = (f(h, Fraction(tables.kappa)) for f in (criterion.J, criterion.m))
        W = float(1 - beta * J * m) ** float(-1 / m)
        assert tables.busy == close(2 * (W - 1) / W)


@pytest.mark.parametrize("method", KERNELS)
def test_the_seed_alone_fixes_the_random_stream(draw, method):
    def stream(seed, jobs=None):
        _, (call,) = draw("kitaev:2", "max", method=method, seed=seed, jobs=jobs)
        return call.stream

    assert stream(1) == stream(1, jobs=2)
    assert len({stream(seed) for seed in (0, 1, 2**32, None, None)}) == 5


def test_the_defaults(draw):
    states, (call,) = draw("kitaev:2", "max")
    assert (len(states), call.method) == (1, "exact")


@pytest.mark.parametrize("epsilon", [Fraction(1), Fraction(1, 7), Fraction(1, 10**9)])
def test_the_notice_starts_one_step_below_the_certified_number(cli, epsilon):
    h = fermigibbs.load("kitaev:2")
    certified = mixing_time(h, locality.walk_limit(h), epsilon)
    arguments = ("sample", "kitaev:2", "--beta=max", "--method=walk", f"--epsilon={epsilon}")
    assert "notice" not in cli(*arguments, "--steps", certified).err
    assert f"asks for {certified:,} " in cli(*arguments, "--steps", certified - 1).err


def test_no_argument_is_left_out_of_these_tests():
    _, _, given = next(generated("walk"))
    for function in (fermigibbs.sample, fermigibbs.iter_samples):
        assert set(inspect.signature(function).parameters) - set(given) == {"h", "executor"}
    # Two only choose the form of the output, and the third is another way to give beta.
    others = {"qasm", "as_json", "temperature"}
    assert set(inspect.signature(command).parameters) - set(given) == others
