"""A port that is right on small inputs only is caught, and told why."""

import pytest

from fermigibbs.crosscheck.oracle.adapter import OPERATIONS
from fermigibbs.crosscheck.oracle.conform import Options, conform

MISTAKES = {
    "sites-too-few-bits": lambda c, sites: (c, sorted({site % 2**16 for site in sites})),
    "terms-cut-short": lambda c, sites: (c, sites[:6]),
    "tiny-terms": lambda c, sites: ("0" if c.endswith("/1000000000000") else c, sites),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_mistake_fails_only_its_own_cases(mistake):
    def port(op, given):
        if op == "hello":
            return {"numbers": "rational", "operations": ["taylor_terms"]}
        h = given["hamiltonian"]
        terms = (MISTAKES[mistake](term["coefficient"], term["sites"]) for term in h["terms"])
        listed = [{"coefficient": c, "sites": sites} for c, sites in terms if len(sites) % 2 == 0]
        return OPERATIONS[op](**given | {"hamiltonian": h | {"terms": listed}})

    (result,) = conform(port, Options()).operations
    assert result.failures and {f for r in result.failures for f in r.case["flags"]} == {mistake}
