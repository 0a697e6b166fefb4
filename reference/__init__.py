"""The paper, literally: exact rationals, dense Jordan-Wigner matrices and no shortcuts.

Arithmetic   matrix, series, enclosure; printed restores the text for an erratum
Section 2    majorana, locality
Section 3    telescoping, taylor, convex
Section 4    structural, tree, hull_witness
Section 5    partition, sample_tree, conditions, truncation, walk
Section 6    syk
Our own      criterion, exact, syk_moments

These arguments mean the same everywhere, and each function explains its others.

`h`          The Hamiltonian H, as its list of terms lambda_a G_a
`modes`      n, so that there are 2n sites
`beta`       The inverse temperature: a rational, or the variable of a power series
`p`          An algorithm's input: H, beta, and N or the exact sampler's kappa
`removal`    The passage from S_{i-1} to S_i, which fixes the factor M_i
`chooser`    The source of the random choices, which samples, enumerates or replays them
"""
