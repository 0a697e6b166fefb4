"""Lemma 5.2, Corollary 5.3 and the error of the cluster expansion."""
