"""The same mathematics as the reference, sparse and tuned."""
