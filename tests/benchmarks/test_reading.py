"""OpenFermion's text for a 50x50 Hubbard lattice, read here and by OpenFermion."""

import time

import pytest

import fermigibbs
from fermigibbs.problem.readers import read_text

of = pytest.importorskip("openfermion")
pytestmark = pytest.mark.benchmark(group="reading", timer=time.process_time)


@pytest.fixture(scope="module")
def text():
    return str(of.fermi_hubbard(50, 50, 1.0, 4.0))


def test_fermigibbs(benchmark, text):
    h = benchmark.pedantic(read_text, (text,), rounds=5)
    # The model's interaction is centred, which a chemical potential of -U/2 undoes.
    assert h.terms == fermigibbs.load("hubbard:50x50,t=1,U=4,mu=-2").terms
    assert h.constant == 2500


def test_openfermion(benchmark, text):
    operator = benchmark.pedantic(
        lambda: of.get_majorana_operator(of.FermionOperator(text)), rounds=5
    )
    assert sum(map(bool, operator.terms.values())) == len(read_text(text)) + 1
