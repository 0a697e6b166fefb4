"""The cluster expansion."""
