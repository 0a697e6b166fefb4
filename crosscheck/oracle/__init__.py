"""The oracle for ports: test vectors, and the driver that holds a port against them."""
