"""Section 4: Algorithm 4.1 and the structural theorem."""
