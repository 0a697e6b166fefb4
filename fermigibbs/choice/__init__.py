"""Random choices, which can be sampled, replayed or enumerated."""
