"""Runs the kernels' own source as plain Python, on exact numbers and with a chooser.

`source` does that for any kernel. The other modules only carry one kernel's data in and out.
"""
