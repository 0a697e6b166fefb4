import itertools
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import load
from fermigibbs.problem.notices import Notice
from fermigibbs.problem.operators import ladder_to_hamiltonian
from fermigibbs.problem.readers import read_text

pytestmark = pytest.mark.filterwarnings(
    "error::fermigibbs.problem.notices.Notice", "ignore:.*read with the 8-fold symmetry"
)

HEADER = "&FCI NORB=2 &END\n"
ENTRIES = "0.5 1 1 1 1\n0.25 2 1 2 1\n0.125 2 2 2 1\n-1.5 2 1 0 0\n"
CORE = "0.75 0 0 0 0\n"
CLEAN = HEADER + ENTRIES + CORE


def forms(p, q, r, s):
    halves = itertools.product({(p, q), (q, p)}, {(r, s), (s, r)})
    return sorted({form for left, right in halves for form in (left + right, right + left)})


orbital = st.integers(1, 4)
value = st.integers(-99, 99).map(lambda k: Fraction(k, 100))


@given(
    st.dictionaries(st.tuples(orbital, orbital).map(lambda pq: tuple(sorted(pq))), value),
    st.dictionaries(st.tuples(*[orbital] * 4).map(lambda k: forms(*k)[0]), value, min_size=8),
    st.randoms(use_true_random=False),
)
def test_any_choice_of_equal_forms_gives_the_defining_ladder_sum(one_body, two_body, random):
    lines, terms = ["1/3 0 0 0 0"], [(Fraction(1, 3), [])]
    for (p, q), h in one_body.items():
        both = sorted({(p, q), (q, p)})
        lines += [f"{h} {i} {j} 0 0" for i, j in random.choices(both, k=random.randint(1, 2))]
        terms += [(h, [(2 * i - a, True), (2 * j - a, False)]) for i, j in both for a in (1, 2)]
    for key, g in two_body.items():
        chosen = random.choices(forms(*key), k=random.randint(1, 3))
        lines += [f"{g} {p} {q} {r} {s}" for p, q, r, s in chosen]
        for (p, q, r, s), a, b in itertools.product(forms(*key), (1, 2), (1, 2)):
            modes = (2 * p - a, 2 * r - b, 2 * s - b, 2 * q - a)
            terms.append((g / 2, list(zip(modes, (True, True, False, False), strict=True))))
    random.shuffle(lines)
    assert read_text("&FCI NORB=4/\n" + "\n".join(lines)) == ladder_to_hamiltonian(terms, modes=8)


@pytest.fixture
def written_by_pyscf(tmp_path):
    """Three orbitals with no integral zero, and the Hamiltonian read from PySCF's file."""
    pyscf = pytest.importorskip("pyscf")
    fcidump = pytest.importorskip("pyscf.tools.fcidump")
    rng = np.random.default_rng(7)
    h1, eri = rng.normal(size=(3, 3)), rng.normal(size=(6, 6))
    h1, eri = h1 + h1.T, eri + eri.T
    read = []
    for symmetry in (4, 8):  # With 4, PySCF writes both (pq|rs) and (rs|pq).
        path = str(tmp_path / f"{symmetry}-fold")
        fcidump.from_integrals(path, h1, pyscf.ao2mo.restore(symmetry, eri, 3), 3, 2, 0.7)
        with pytest.warns(Notice, match="NELEC"):
            read.append(load(path))
    assert read[0] == read[1]
    with pyscf.lib.with_omp_threads(1):
        yield h1, pyscf.ao2mo.restore(1, eri, 3), read[0]


def test_every_level_matches_pyscf_fci(written_by_pyscf, jordan_wigner):
    fci = pytest.importorskip("pyscf.fci.direct_spin1")
    h1, eri, h = written_by_pyscf
    jw = jordan_wigner(6)
    matrix = sum(float(c) * jw.string(s) for c, s in h.terms) + float(h.constant) * jw.identity
    ups, downs = (np.diag(sum(jw.n[spin::2])) for spin in (0, 1))
    for electrons in itertools.product(range(4), repeat=2):
        sector = np.flatnonzero((ups == electrons[0]) & (downs == electrons[1]))
        levels = np.linalg.eigvalsh(fci.pspace(h1, eri, 3, electrons)[1]) + 0.7
        assert np.abs(np.linalg.eigvalsh(matrix[np.ix_(sector, sector)]) - levels).max() < 1e-12


def test_matrix_matches_openfermion(written_by_pyscf, jordan_wigner):
    of = pytest.importorskip("openfermion")
    h1, eri, h = written_by_pyscf
    one, two = of.chem.molecular_data.spinorb_from_spatial(h1, eri.transpose(0, 2, 3, 1))
    expected = of.get_sparse_operator(of.InteractionOperator(0.7, one, two / 2)).toarray()
    assert jordan_wigner(6).equal(h, expected)


@pytest.mark.parametrize(
    "header",
    [
        " &FCI NORB=   2,\n  ORBSYM=1,1,\n  ISYM=1,\n &END\n",
        "&fci norb = 2 , orbsym = 2*1 /\n",
        "&FCI\nNORB=2,\nUHF=.FALSE.,\nIUHF=0, TREL=F, SYMLZ=0,0, PNTGRP=C1\n&end\n\n",
        "! by a/b & c\n$FCI ORBSYM(1)=1,\n1,NORB=2 ! x/y\n$END\n",
        "&FCI NORB=2 &END ",
        "&FCI NORB=2, KSYM=0,0, KMOD=0, NPROP=1 1 1, FOCK=-0.5,\n 0.5D0,\n/\n",
    ],
)
def test_headers(header):
    assert read_text(header + ENTRIES + CORE) == read_text(CLEAN)


@pytest.mark.parametrize("line", ["5.0D-01 1 1 1 1", "+.5d0\t1\t1\t1\t1 ! U", "0.5, 1, 1, 1, 1"])
def test_entries(line):
    assert read_text(CLEAN.replace("0.5 1 1 1 1", line)) == read_text(CLEAN)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (HEADER + ENTRIES + "-0.6 1 0 0 0\n0.7 2 0 0 0\n" + CORE, "line 6: orbital energies.*2 in"),
        (CLEAN + "0.2500000000000001 1 2 1 2", "differ by up to 1.0e-16"),
        (CLEAN.replace("NORB", "MEMORY=9,NORB"), "unknown header keys.*MEMORY"),
        (CLEAN.replace("NORB", "ISYM=1 PHYS NORB"), "unknown header keys.*PHYS"),
        (CLEAN.replace("NORB", "SYMLZ=0,1,NORB"), "SYMLZ.*mere label"),
        (CLEAN.replace("NORB", "TOL=1.0E-9,NORB"), "unknown header keys.*TOL"),
        (CLEAN + "0.250000002 1 2 1 2", "differ by up to 2.0e-09"),
        (CLEAN + "4.9E-324 2 2 1 1\n-0.1-199 1 1 0 0", "line 7: negligible.*2 in all"),
        (CLEAN.replace("NORB", "NELEC=2,MS2=0,NORB"), "NELEC and MS2 are not imposed"),
    ],
)
def test_what_is_left_out_gets_a_notice(text, notice):
    with pytest.warns(Notice, match=notice):
        assert read_text(text) == read_text(CLEAN)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("0.2501 1 2 2 1", "same integral as on line 3"),
        ("0.125 1 2 0 0", "same integral as on line 5"),
        ("0.0 0 0 0 0", "same core energy as on line 6"),
        ("1 3 1 1 1", "orbital 3 is out of range"),
        ("1 1 -1 0 0", "orbital -1 is out of range"),
        ("1 1 1 1 0", "count from 1"),
        ("1 0 1 0 0", "count from 1"),
        ("1 0 0 1 1", "count from 1"),
        ("(1.0,0.5) 1 1 2 2", "complex"),
        ("( 1.0, 0.5 ) 1 1 2 2", "complex"),
        ("1.0 0.5 1 1 2 2", "complex"),
        ("NaN 1 1 2 2", "not finite"),
        ("******** 1 1 2 2", "not a number"),
        ("0,5 1 1 2 2", "not a number"),
        ("1D200 1 1 2 2", "above the limit"),
        ("1D99999999 1 1 2 2", "exponent"),
        ("1 1 1 2", "cut short"),
        ("1 1 1 2 2 2 2", "four orbital numbers"),
        ("1 1 1 2 2.0", "four orbital numbers"),
    ],
)
def test_a_bad_entry_is_named_with_its_line(line, cause):
    with pytest.raises(InputError, match=f"line 7, entry '{re.escape(line)}': .*{cause}"):
        read_text(CLEAN + line)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("&FCI NORB=2,\nUHF=.TRUE. /", "line 4.*flips a spin"),
        ("&FCI NORB=2,UHF /", "flips a spin"),
        ("&FCI NORB=3,UHF=T /", "must be even"),
        ("&FCI NORB=2,UHF=2 /", "true, false"),
        ("&FCI NORB=2,UHF=T,UHF=F /", "twice"),
        ("&FCI NORB=2,iuhf=1 /", "needs the blocks"),
        ("&FCI NORB=2,IUHF=1,TREL=T /", "ambiguous"),
        ("&FCI NORB=2,IGENERAL=1 /", "ambiguous: block2"),
        ("&FCI NORB=2,IGENERAL=1,UHF=F /", "with IGENERAL.*missing"),
        ("&FCI NORB=2,ITGENERAL=1 /", "with ITGENERAL.*missing"),
        ("&FCI NORB=2,NPROP=2,1,1 /", "with NPROP.*missing"),
        ("&FCI NORB=2,KSYM=0,1,KMOD=3 /", "does not conserve KSYM"),
        ("&FCI NORB=2,SYMLZ=1 /", "list of 2 integers"),
        ("&FCI NORB=2,COMPLEX=T /", "complex"),
        ("&FCI NORB=2,ST=1 /", "similarity"),
        ("&FCI NELEC=2 /", "no NORB"),
        ("&FCI NORB=0 /", "positive integer"),
        ("&FCI NORB=2,NORB=3 /", "twice"),
        ("&FCI NORB=99999999999 /", "too many modes"),
        ("&FCI NORB=2,", "not closed"),
        ("&FCI NORB=2,ISYM=1\n0.5 2 2 2 2\n/", "not closed"),
        ("&FCI 0.5 2 2 2 2 NORB=2 /", "not closed"),
        ("water\n&FCI NORB=2 /", "line 1: 'water' stands before"),
    ],
)
def test_bad_headers(header, cause):
    with pytest.raises(InputError, match=cause):
        read_text(f"{header}\n{ENTRIES}{CORE}")


def test_a_file_cut_anywhere_is_refused_or_gets_a_notice():
    whole_entries = len(HEADER + ENTRIES)
    for length in range(len(CLEAN.rstrip())):
        caught = Notice if length in (whole_entries - 1, whole_entries) else InputError
        with pytest.raises(caught, match="cut short" if length >= len("&FCI") else None):
            read_text(CLEAN[:length])


def test_core_energy_alone():
    h = read_text(HEADER + CORE)
    assert (h.modes, len(h), h.constant) == (4, 0, Fraction(3, 4))


@pytest.mark.parametrize(("limit", "cause"), [("MAX_INTEGRALS", "line 4"), ("MAX_HEADER", "head")])
def test_limits(monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=f"{cause}.*the limit is 2"):
        read_text(CLEAN)
