"""Records of the exact sampler's choices: making them up, and replaying them."""
