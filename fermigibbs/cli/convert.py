"""`fermigibbs convert`."""

import json

from fermigibbs.cli import common
from fermigibbs.problem.load import load


def convert(
    source: common.HamiltonianArgument,
    as_json: common.AlwaysJsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Print any Hamiltonian as native JSON, with exact coefficients and one term a line."""
    document = load(source, drop_below=drop_below, mu=mu, spin_order=spin_order).to_json()
    terms = ",".join(f"\n{json.dumps(term)}" for term in document.pop("terms"))
    print(f'{json.dumps(document)[:-1]}, "terms": [{terms}\n]}}')
