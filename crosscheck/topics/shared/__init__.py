"""Helpers that several topics use."""
