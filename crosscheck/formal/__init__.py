"""The Coq proofs, and the Python that builds and checks them. docs/formal.md describes both."""
