"""Sections 2 and 3: the algebra, telescoping, and the Taylor expansion of M."""
