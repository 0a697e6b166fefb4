"""Tests of being a mixture that use no sampler. The structural and exact topics cite them."""
