"""Draws docs/performance.svg from the JSON that `make bench` writes."""

import json
import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

LABELS = {
    "openfermion": "diagonalisation through OpenFermion",
    "reference": "reference, Algorithm 4.1",
    "walk": "the paper's walk",
    "structural": "Algorithm 4.1 (weighted)",
    "exact": "exact sampler",
}


def main(results: Path) -> None:
    runs = json.loads(results.read_text())["benchmarks"]
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for (curve, label), marker in zip(LABELS.items(), "sD^vo", strict=True):
        own = (run for run in runs if run["extra_info"].get("curve") == curve)
        points = sorted((run["extra_info"]["modes"], run["stats"]["median"]) for run in own)
        axes.loglog(*zip(*points, strict=True), marker=marker, label=label)
    axes.set(xlabel="modes", ylabel="seconds for one sample or state")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right", fontsize="small")
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "performance"}):
        figure.savefig(Path(__file__).with_name("performance.svg"), metadata={"Date": None})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
