"""Algorithm 4.1 on the fast side against the reference, branch by branch and run by run."""

from fractions import Fraction
from math import log

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Equalised, Recording, Replayed, Script
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.shared.trees import order_of, tree_of
from fermigibbs.crosscheck.topics.structural.tree_checks import (
    ABSORBED,
    EVERY_UPDATE,
    PINNED,
    count_branches,
)
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, structural
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.structural import Node, Step


@check(Evidence.EXACT, DENSE, needs=[*EVERY_UPDATE, PINNED, ABSORBED])
def branches_agree(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node of the tree, the fast side's enumerated branches and their probabilities equal
    the reference's, as power series in $\beta$."""
    tree = tree_of(tally, h)
    setting, enumerator = fast.Setting(h, tree.p.beta), Enumerator(order_of(tree), keep_tail=True)
    for node, reach in tree.nodes():
        if node.S:
            ours = bridge.fast_branches(enumerator, setting, node, reach)
            theirs = bridge.reference_branches(tree.steps[node])
            tally.equal(ours, theirs, "both sides branch alike")
    count_branches(tally, tree)


@check(Evidence.EXACT, DENSE, needs=["Gamma nonzero"])
def branches_agree_at_the_limit(tally: Tally, h: Hamiltonian) -> None:
    r"""At $\beta = 0$ and at $\beta$ exactly at its limit, every choice is a true probability law
    and the two sides' branches are equal rationals, at the root and one child. Both cut the order
    at 2."""
    enumerator = Enumerator(1, keep_tail=True)
    for beta in (Fraction(0), bridge.coldest_beta(h)):
        p, setting, root = Parameters(h, beta), fast.Setting(h, beta), structural.root(h)
        children = (step.child for step in enumerator.subroutine(structural.step, p, root))
        for node in (root, max(children, key=lambda child: child.alpha)):
            theirs = bridge.reference_branches(enumerator.subroutine(structural.step, p, node))
            ours = bridge.fast_branches(enumerator, setting, node)
            tally.equal(ours, theirs, f"at beta = {beta}")
            tally.met("Gamma nonzero", bool(node.Gamma))


def _step_with_gamma(p: Parameters, node: Node, source: Chooser) -> tuple[Step, Recording]:
    """Tries a few times for a step that leaves a Gamma, which four of the updates need."""
    for _ in range(8):
        step = structural.step(p, node, recording := Recording(source))
        if step.before_g.Gamma:
            break
    return step, recording


def _may_underflow(h: Hamiltonian, run: Script) -> bool:
    """Whether floats may round a word's coefficient to zero, and so skip a recorded choice."""
    longest = max((max(run[label]) for label in run if label.endswith("order")), default=0)
    weakest = min(map(abs, h.values)) / h.largest_coefficient if len(h) else 1
    return bool(weakest**longest < 1e-200)


@check(Evidence.EXACT, DENSE, needs=[*EVERY_UPDATE, PINNED])
def trajectories_agree(tally: Tally, h: Hamiltonian) -> None:
    """Choices recorded from the reference, with rare branches favoured and no cut on the order,
    take the fast side through the same nodes. In floats it ends on the same pairs and weight."""
    p = Parameters(h, bridge.coldest_beta(h))
    exact, rounded = fast.Setting(h, p.beta), fast.Setting(h, p.beta, rounded=True)
    source = Equalised(tally.generator())
    for _ in range(2000 if tally.thorough else 50):
        node, replay = structural.root(h), Replayed({})
        sparse_steps = fast.trajectory(exact, replay)
        whole_run: Script = {}
        for j in range(2 * h.modes):
            step, recording = _step_with_gamma(p, node, source)
            replay.load(recording.script)
            taken = next(sparse_steps)
            tally.equal(bridge.advance(node, taken), step.child, f"step {j} of {recording.script}")
            for label in replay.labels_used:
                whole_run.setdefault(label, []).extend(recording.script[label])
            tally.met(f"update ({step.update})", bool(step.before_g.Gamma))
            tally.met(PINNED, bool(taken.pair))
            node = step.child
        if _may_underflow(h, whole_run):
            continue
        state = fast.structural_sample(rounded, Replayed(whole_run))
        tally.equal(state.pairs, majorana.pairs_of(node.sigma), "the pairs of a run in floats")
        assert state.log_weight is not None
        truth = log(node.sigma.trace / node.sigma.size)
        tally.close(state.log_weight, truth, 1e-14, "rounding error of the log weight")
