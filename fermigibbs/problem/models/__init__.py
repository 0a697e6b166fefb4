"""Built-in models. `catalogue` has their table."""
