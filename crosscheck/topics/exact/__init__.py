"""This project's exact sampler."""
