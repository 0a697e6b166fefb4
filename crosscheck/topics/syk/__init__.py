"""Section 6: the SYK model."""
