"""Where the printed text fails, each with a counterexample that runs."""
