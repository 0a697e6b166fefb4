"""Mistakes planted in a copy of the package, to show that the checks can fail."""
