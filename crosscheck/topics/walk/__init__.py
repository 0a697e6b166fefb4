"""The rest of section 5: the trees, their truncation and the walk."""
