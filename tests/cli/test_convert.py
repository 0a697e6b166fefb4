from fractions import Fraction

import pytest

from fermigibbs import load
from fermigibbs.reference.criterion import criterion_holds


@pytest.mark.parametrize(
    "text", ["hubbard:3,t=1/3,U=4,mu=1", "kitaev:1", "0.1 [0^ 1] +\n0.1 [1^ 0]"]
)
def test_the_output_reads_back_as_the_same_hamiltonian(cli, tmp_path, text):
    source = text
    if "[" in text:
        (source := tmp_path / "h.txt").write_text(text)
    (tmp_path / "h.json").write_text(cli("convert", source).out)
    assert load(tmp_path / "h.json") == load(source)


def test_bad_input_prints_nothing(cli):
    run = cli("convert", "hubbard:0")
    assert run.status == 2 and not run.out


def test_the_kappa_of_info_meets_the_criterion_up_to_the_limit_and_no_further(cli):
    model = "hubbard:2,t=1,U=4"
    facts = cli("info", model, "--json").json
    kappa, limit = Fraction(facts["kappa"]), Fraction(facts["beta_max"]["exact"])
    assert criterion_holds(load(model), kappa, limit)
    assert not criterion_holds(load(model), kappa, limit * Fraction(1001, 1000))
