"""Where a small Gibbs state stops being a mixture."""
