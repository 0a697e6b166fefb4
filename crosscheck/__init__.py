"""Claims and errata as executable checks between the reference and the fast side."""
