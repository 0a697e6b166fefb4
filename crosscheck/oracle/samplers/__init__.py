"""Samplers as black boxes: their cases, their truths and the test that judges them."""
