"""The paper, literally: exact rationals and full Jordan-Wigner matrices."""
