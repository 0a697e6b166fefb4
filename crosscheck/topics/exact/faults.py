"""Mistakes to plant, each with the checks that must catch it."""

from fermigibbs.crosscheck.model import TOO_SMALL, Fault

FAULTS = (
    Fault(
        "criterion",
        "The criterion forgets the carries",
        "fast/exact/criterion.py",
        "np.log((1 + kappas) / 2)",
        "np.log(0.5)",
        "criterion_in_rationals look_aheads_die_out",
        unseen="The cases stay below the true limit, or far above it.",
    ),
    Fault(
        "skipping-rate",
        "Skipping forgets that zero is often rejected",
        "fast/exact/tables.py",
        "2 * x * total / (1 + x * total)",
        "x * total",
        "kernel_outputs_agree samples_match_diagonalisation samples_match_free_fermions "
        "samples_match_cluster_expansion",
        "sample_exact",
    ),
    Fault(
        "look-ahead-dropped",
        "The vote is 0 instead of a look-ahead",
        "fast/exact/kernel.py",
        "elif row[SIZE] == live and",
        "elif False and",
        "kernel_outputs_agree look_ahead_is_seen_in_samples cost_at_the_limit",
        "sample_exact",
    ),
    Fault(
        "maximally-mixed",
        "No pair is ever kept",
        "fast/exact/kernel.py",
        "counters[PAIRS] += 1",
        "pass",
        "kernel_outputs_agree samples_match_diagonalisation",
        "sample_exact",
    ),
    Fault(
        "counted-thrice",
        "A commutator counts once for each shared site",
        "fast/exact/kernel.py",
        "shared > 1 and below",
        "False and below",
        "kernel_proposals_agree",
        unseen=TOO_SMALL,
    ),
    Fault(
        "budget-kept",
        "Unspent budget never drops a string",
        "fast/exact/kernel.py",
        "if budget > live and",
        "if False and",
        "kernel_proposals_agree",
        "sample_exact",
    ),
    Fault(
        "carry-mass",
        "A carry lacks its factor kappa",
        "reference/exact.py",
        "p.u(t2) * p.kappa",
        "p.u(t2) * p.kappa**2",
        "proposal_identity acceptance_bound",
    ),
    Fault(
        "votes-ignored",
        "Every look-ahead votes 0",
        "reference/exact.py",
        'return chooser.call("ahead", look_ahead, p, S, Gamma)',
        'return Fraction(0) if support(Gamma) else chooser.call("ahead", look_ahead, p, S, Gamma)',
        "output_is_gibbs",
    ),
)
