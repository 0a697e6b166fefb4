"""The checks that the claims cite."""
