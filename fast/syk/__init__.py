"""Proved bounds on the energies of section 6."""
