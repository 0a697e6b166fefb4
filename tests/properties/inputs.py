"""What Hypothesis draws: Hamiltonians, beta, N, and the random choices of a run."""

from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from fermigibbs.choice.single_paths import Recording, Replayed
from fermigibbs.crosscheck.generated import ANTICOMMUTING_SHAPES, SHAPES, generate
from fermigibbs.crosscheck.strategies import kinds
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.reference import convex, structural

from .searching import shared_sites

_SHAPES = [*ANTICOMMUTING_SHAPES, *SHAPES]
_UNITS = [Fraction(1), Fraction(7, 3), Fraction(1, 10**96), Fraction(10**99)]
# Hypothesis makes, and shrinks, each choice of the first. The second it only seeds.
choices = st.randoms(use_true_random=False)
many_choices = st.randoms(use_true_random=True)
# Beta, as a share of its limit. More than half of the draws are at the limit.
shares = st.sampled_from([1] * 6 + [Fraction(999, 1000), Fraction(1, 2), Fraction(1, 70), 0])
Ns = st.just(24) | st.integers(24, 60)


@st.composite
def small_hamiltonians(draw, max_modes=4, max_terms=8):
    """Small enough for dense matrices, with terms on 2, 4 and 6 sites. Most terms overlap."""
    terms, modes = st.integers(2, max_terms), st.sampled_from(range(max_modes, 1, -1))
    hamiltonians = st.builds(generate, kinds(_SHAPES, _UNITS), terms, modes, choices)
    may_commute = draw(st.sampled_from([False, False, True]))
    return draw(
        hamiltonians.filter(lambda h: any(k % 2 or (k and may_commute) for k in shared_sites(h)))
    )


def large_hamiltonians():
    """From 100 to 600 sites."""
    kind = kinds(["path", "ring", "dense spot", "layers", "all to all", "star"], _UNITS)
    drawn = st.builds(generate, kind, st.integers(100, 150), st.just(300), many_choices)
    return drawn.filter(lambda h: h.modes >= 50)


class Steered:
    """Answers an iteration's random choices, with the rare answers made common.

    At the paper's temperatures nearly every draw is the identity, and Gamma is nearly always zero.
    """

    def __init__(self, random):
        self.random, self.gamma_is_zero, self._kept_a_word = random, True, False
        self._patience = random.choice([8, 20, 60])

    def coin(self, label, chance):
        sides = 2 if label == "commutator" else 20
        heads = bool(chance) if chance in (0, 1) else self.random.randrange(sides) != 1
        self._kept_a_word |= heads and label == "keep"
        return heads

    def geometric(self, label):
        return self.random.choice([1] * (5 if self.gamma_is_zero else 2) + [2, 2, 3, 4])

    def pick(self, label, chances):
        if label != "update":
            return min(self.geometric(label), len(chances)) - 1
        # Updates (ii), (iii) and (vi) start a Gamma. Update (i) carries it on, with a growing
        # alpha, and the other three multiply it by a word.
        wanted = [1, 2, 5] * 8 if self.gamma_is_zero else [0] * self._patience
        if self._kept_a_word and not self.gamma_is_zero:
            wanted = [3, 4, 6, 0] * 8
        self._kept_a_word = False
        return self.random.choice([*wanted, *range(7)])

    def uniform(self, label, count):
        return self.random.randrange(count)

    def call(self, label, procedure, *arguments):
        return procedure(*arguments, self)


class Iteration(NamedTuple):
    """One iteration on both sides: the reference's node and step, and the fast side's step."""

    node: structural.Node
    reference: structural.Step
    fast: fast.Step


def run_on_both_sides(h, beta, N, random, draw=convex.draw, t_max=0):
    """A steered run of the reference, and the run that the same choices give on the fast side."""
    p, node = convex.Parameters(h, beta, N), structural.root(h)
    steered, replay, run = Steered(random), Replayed({}), []
    fast_steps = fast.trajectory(fast.Setting(h, beta, N, t_max), replay)
    while node.S:
        steered.gamma_is_zero = not node.Gamma
        step = structural.step(p, node, recorded := Recording(steered), draw)
        # The fast side splits the coin that keeps a word in two, and tosses "reach" first.
        reach = {f"{d}/reach": recorded.script.get(f"{d}/keep", [0]) for d in ("first", "second")}
        replay.load(recorded.script | reach)
        run.append(Iteration(node, step, next(fast_steps)))
        node = step.child
    return run


def fast_run(h, beta, N, random, t_max=0):
    """A steered run of the fast side alone: each step, with the sites removed up to it."""
    steered, removed = Steered(random), set()
    for step in fast.trajectory(fast.Setting(h, beta, N, t_max), steered):
        steered.gamma_is_zero = step.gamma is None
        removed.add(step.site)
        yield step, removed
