"""From sums of operator products to Hamiltonians, for the readers and adapters."""
