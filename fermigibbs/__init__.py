"""An executable edition of arXiv:2505.09730."""
