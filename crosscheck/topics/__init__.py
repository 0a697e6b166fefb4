"""One folder for each topic: its claims, checks, errata, planted faults and helpers."""
