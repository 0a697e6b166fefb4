"""The problem as plain exact data: Hamiltonians, models, readers and limits."""
