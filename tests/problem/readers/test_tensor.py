import numpy as np
import pytest

from fermigibbs import Hamiltonian, InputError, Notice, load
from fermigibbs.problem.readers import read_text

pytestmark = pytest.mark.filterwarnings("error::fermigibbs.Notice")
PRINTED = "() 0.5\n((0, 1), (1, 0)) -1.0\n((1, 1), (0, 0)) -1.0\n"
HOPPING = Hamiltonian.from_terms(2, [("-1/2", (0, 3)), ("1/2", (1, 2))], "1/2")


@pytest.mark.parametrize(
    "text",
    [
        PRINTED,
        "# hopping\n\n () 0.5 # core\n\n((0,1),(1,0))\t(-1+0j)\n((1, 1), (0, 0),) -1  // back\n",
        "((0, 1), (1, 0)) -1.0\n((0, 0), (1, 1)) +1e0\n() 1/2\n",
    ],
)
def test_spellings(text):
    assert read_text(text) == HOPPING


def test_printed_tensors_match_their_matrices(jordan_wigner):
    of = pytest.importorskip("openfermion")
    for operator in (
        of.random_interaction_operator(3, real=False, seed=1),
        of.random_quadratic_hamiltonian(3, conserves_particle_number=False, seed=2),
    ):
        h = read_text(str(operator))
        assert h == load(operator)
        assert jordan_wigner(3).equal(h, of.get_sparse_operator(operator).toarray())
    with pytest.warns(Notice, match="names no mode"):
        empty = of.InteractionOperator(2.5, np.zeros((1, 1)), np.zeros((1,) * 4))
        assert read_text(str(empty)).constant == 2.5


def test_a_last_number_that_may_be_cut_gets_a_notice():
    with pytest.warns(Notice, match="line 3.*cut short"):
        assert read_text(PRINTED.rstrip()) == HOPPING


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PRINTED + "((0, 1), (0, 0))\n", "line 4.*expected pairs"),
        (PRINTED + "((0, 2), (0, 0)) 1\n", "line 4.*expected pairs"),
        (PRINTED + "((0, 1),) 1\n", "line 4.*odd number"),
        (PRINTED + "((2, 1), (0, 0)) 1\n", "line 4.*not Hermitian"),
        (PRINTED + "((-1, 1), (0, 0)) 1\n", "line 4.*out of range"),
        (PRINTED + "((0, 1), (0, 0)) nan\n", "line 4.*not finite"),
        ("() -0.5\n", "ambiguous"),
        ("() -0.5 # core\n", "ambiguous"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)
