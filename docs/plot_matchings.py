"""Draws docs/matchings.svg: three samples from a hot Gibbs state of the Hubbard model."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

import fermigibbs

SIDE = 7
# Where a lattice site's four Majoranas are drawn: two for spin up above two for spin down.
CORNERS = 0.17 * np.array([(-1, 1), (1, 1), (-1, -1), (1, -1)])


def main() -> None:
    h = fermigibbs.load(f"hubbard:{SIDE}x{SIDE},t=1,U=4,periodic=false")
    site, corner = np.divmod(np.arange(2 * h.modes), 4)
    places = np.column_stack(np.divmod(site, SIDE)) + CORNERS[corner]
    figure = Figure(figsize=(7.5, 2.7), layout="constrained")
    states = fermigibbs.sample(h, "max", samples=3, seed=0)
    for axes, state in zip(figure.subplots(1, 3), states, strict=True):
        axes.plot(*places.T, "o", color="#b4bac1", markersize=2)
        for pair in state.pairs:
            axes.plot(*places[[*pair]].T, "o-", color="#0b559f", markersize=3.5, linewidth=2)
        axes.set(aspect="equal", xticks=[], yticks=[])
    temperature = 1 / float(fermigibbs.beta_max(h) or 1)
    figure.suptitle(f"Three samples of the Hubbard model at U = 4t and T = {temperature:.0f}t")
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "matchings"}):
        figure.savefig(Path(__file__).with_name("matchings.svg"), metadata={"Date": None})


if __name__ == "__main__":
    main()
