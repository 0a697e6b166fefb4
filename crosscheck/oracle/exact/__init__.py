"""The exact sampler's deterministic operations: their cases, answers and adapter."""
