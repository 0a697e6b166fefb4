"""The paper, literally: exact rationals, dense Jordan-Wigner matrices and no shortcuts.

Arithmetic   matrix, series, enclosure; printed restores the text for an erratum
Section 2    majorana, locality
Section 3    telescoping, taylor, convex
Section 4    structural, tree, hull_witness
Section 5    partition, sample_tree, conditions, truncation, walk
Section 6    syk
Our own      criterion, exact
"""
