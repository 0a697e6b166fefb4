"""Each writer's layout, against Jordan-Wigner matrices and against other bases of one system."""

import itertools
import re
import textwrap
import warnings

import numpy as np
import pytest
from scipy.special import logsumexp

from fermigibbs import log_partition
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.readers import read_text

END = "0.0 0 0 0 0\n"


def read(header, body):
    """The Hamiltonian, and its notices as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        h = read_text(f"&FCI {header}\n&END\n{body}")
    return h, "\n".join(str(notice.message) for notice in caught)


def every(*form):
    return True


def one_of_four(*form):
    swapped = form[2:] + form[:2]
    return form == max(form, swapped, form[::-1], swapped[::-1])


def ordered_pairs(p, q, r=0, s=0):
    return p >= q and r >= s


def one_of_eight(p, q, r=0, s=0):
    return ordered_pairs(p, q, r, s) and (p, q) >= (r, s)


def lines(tensor, keep=every, number=lambda place, p: p + 1, spell="{:.17e}".format):
    return "".join(
        " ".join([spell(x), *(str(number(*at)) for at in enumerate(form))])
        + " 0 0" * (len(form) == 2)
        + "\n"
        for form, x in np.ndenumerate(tensor)
        if abs(x) > 1e-14 and keep(*form)
    )


def matrix(jw, h):
    return sum((float(c) * jw.string(s) for c, s in h.terms), float(h.constant) * jw.identity)


def defining_sum(jw, one_body, two_body):
    """The operator for integrals over modes."""
    a = np.array(jw.a)
    pairs = np.einsum("sij,qjk->sqik", a, a, optimize=True)
    return np.einsum("pq,pji,qjk->ik", one_body, a, a, optimize=True) + np.einsum(
        "pqrs,rpji,sqjk->ik", two_body / 2, pairs, pairs, optimize=True
    )


def over_modes(up, down, up_up, down_down, up_down):
    n = 2 * len(up)
    one_body, two_body = np.zeros((n, n), up.dtype), np.zeros((n,) * 4, up_up.dtype)
    u, d = slice(0, n, 2), slice(1, n, 2)
    one_body[u, u], one_body[d, d] = up, down
    two_body[u, u, u, u], two_body[d, d, d, d] = up_up, down_down
    two_body[u, u, d, d], two_body[d, d, u, u] = up_down, up_down.transpose(2, 3, 0, 1)
    return one_body, two_body


def restricted_sum(jw, h, g):
    return defining_sum(jw, *over_modes(h, h, g, g, g))


def rotated(g, left, right):
    return np.einsum(
        "abcd,ap,bq,cr,ds->pqrs", g, left.conj(), left, right.conj(), right, optimize=True
    )


def in_orbitals(h, g, up, down):
    one_body = [c.conj().T @ h @ c for c in (up, down)]
    return *one_body, rotated(g, up, up), rotated(g, down, down), rotated(g, up, down)


def traces(h):
    """tr H and tr H^2 over the dimension, which no rotation of orbitals changes."""
    return [float(h.constant), float(h.constant**2 + sum(c**2 for c, _ in h.terms))]


def real_integrals(n):
    rng = np.random.default_rng(3)
    h, g = rng.normal(size=(n, n)), rng.normal(size=(n,) * 4)
    for axes in ((1, 0, 2, 3), (0, 1, 3, 2), (2, 3, 0, 1)):
        g = (g + g.transpose(axes)) / 2
    return h + h.T, g


def ring(n, u=3):
    """A Hubbard ring on sites, and in plane waves."""
    hopping = -np.roll(np.eye(n), 1, 0) - np.roll(np.eye(n), -1, 0)
    p, q, r, s = np.indices((n,) * 4)
    on_site = u * ((p == q) & (q == r) & (r == s))
    band = np.diag(-2 * np.cos(2 * np.pi * np.arange(n) / n))
    return (hopping, on_site), (band, u / n * ((p - q + r - s) % n == 0))


DIMER = "4.0 1 1 1 1\n4.0 2 2 2 2\n-1.0 2 1 0 0\n"
WAVES = "".join(map(lines, ring(3)[1][::-1])) + END
HYDROGEN = (
    "0.6745 1 1 1 1\n0.6635 1 1 2 2\n0.1813 2 1 2 1\n0.663500002 2 2 1 1\n0.6974 2 2 2 2\n"
    "-1.2525 1 1 0 0\n-0.4759 2 2 0 0\n0.7138 0 0 0 0"
)
BLOCKS = ("0.7 1 1 1 1\n", "0.5 1 1 1 1\n", "0.6 1 1 1 1\n", "-1.1 1 1 0 0\n", "-0.9 1 1 0 0\n")
OFFSET = "0.7 1 1 1 1\n0.6 1 1 2 2\n0.5 2 2 2 2\n-1.1 1 1 0 0\n-0.9 2 2 0 0\n0.25 0 0 0 0"


@pytest.mark.parametrize(
    ("header", "body", "log_z", "notice"),
    [
        ("NORB=3", WAVES, 4.467739, "as listed"),
        ("NORB=3,ORBSYM=1,1,1,\nKSYM\nISYM=1,", WAVES, 4.467739, "header has KSYM"),
        ("NORB=2", HYDROGEN, 3.018282, "differ by up to 2.0e-09"),
        ("NORB=2", DIMER, 2.533835, "no core energy"),
        ("NORB=2", "-1.0 1 2 0 0\n4.0 1 1 1 1\n4.0 2 2 2 2", 2.533835, "no core energy"),
        ("NORB=2,NELEC=2,\nFOCK=-0.5,0.5,", DIMER + END, 2.533835, "NELEC"),
        ("NORB=2", DIMER + "1.0E-199 0 0 0 0", 2.533835, "negligible"),
        ("NORB=1,IUHF=1", END.join([*BLOCKS, "0.25 0 0 0 0"]), 2.103180, "five blocks"),
        ("NORB=1", OFFSET, 2.103180, "Qiskit Nature"),
    ],
    ids=lambda given: str(given)[:16],
)
def test_known_partition_functions(jordan_wigner, header, body, log_z, notice):
    h, notices = read(header, body)
    levels = np.linalg.eigvalsh(matrix(jordan_wigner(h.modes), h))
    assert logsumexp(-levels) == pytest.approx(log_z, abs=5e-7)
    assert notice in notices


@pytest.mark.parametrize("n", [3, 4, 5])
@pytest.mark.parametrize(
    ("keys", "keep"),
    [
        ("", every),
        ("KSYM", every),
        ("KSYM", one_of_four),
        ("KSYM=.TRUE.", one_of_four),
        ("KSYM={k}", one_of_four),
        ("KSYM={k},KMOD={n}", one_of_four),
        ("KSYM={k},KMOD={n},IGENERAL=1,ITGENERAL=1", every),
        ("NPROP={n},1,1", every),
    ],
)
def test_plane_waves_agree_with_sites(jordan_wigner, n, keys, keep):
    (hopping, on_site), (band, scattering) = ring(n)
    keys = keys.format(n=n, k=",".join(map(str, range(n))))
    sites, notices = read(f"NORB={n}", lines(on_site) + lines(hopping) + END)
    waves, _ = read(f"NORB={n},{keys}", lines(scattering, keep) + lines(band) + END)
    assert not notices
    assert traces(waves) == pytest.approx(traces(sites), rel=1e-13)
    if n == 3:
        jw = jordan_wigner(6)
        assert jw.equal(waves, restricted_sum(jw, band, scattering))


def test_weak_plane_wave_scattering_is_seen_beside_a_strong_integral(jordan_wigner):
    band, g = ring(3, u=1e-7)[1]
    g[0, 0, 0, 0] = 1
    jw = jordan_wigner(6)
    assert jw.equal(read("NORB=3", lines(g) + lines(band) + END)[0], restricted_sum(jw, band, g))


def test_listed_zeros_and_cut_off_noise_do_not_hide_plane_waves():
    zeros = "".join(f"0.0 {p} {q} 1 1\n" for p, q in itertools.permutations((1, 2, 3), 2))
    h, notices = read("NORB=3", zeros + "1e-15 2 1 2 1\n" + WAVES)
    assert "as listed" in notices
    assert traces(h) == pytest.approx(traces(read("NORB=3", WAVES)[0]), rel=1e-13)


def test_one_form_of_a_real_integral_always_stands_for_eight(jordan_wigner):
    jw = jordan_wigner(4)
    for form in itertools.product(range(2), repeat=4):
        g = np.zeros((2,) * 4)
        g[form] = 1
        listed = lines(g)
        for axes in ((1, 0, 2, 3), (0, 1, 3, 2), (2, 3, 0, 1)):
            g = np.maximum(g, g.transpose(axes))
        h, notices = read("NORB=2", listed + END)
        assert jw.equal(h, restricted_sum(jw, np.zeros((2, 2)), g))
        assert ("8-fold" in notices) == (form[0] != form[1] and form[2] != form[3])


def test_every_usual_listing_of_real_integrals_gives_one_hamiltonian():
    h, g = real_integrals(3)
    first, *others = (
        read("NORB=3", lines(g.round(9), keep) + lines(h, keep) + END)
        for keep in (one_of_eight, ordered_pairs, one_of_four, every)
    )
    assert others == [first] * 3


def test_angular_momentum_selects_among_the_eight_forms(jordan_wigner):
    m = np.array([0, 1, -1])
    p, q, r, s = m[np.indices((3,) * 4)]
    h, g = np.diag([1.0, 2, 3]), real_integrals(3)[1] * (p - q + r - s == 0)
    jw = jordan_wigner(6)
    found, notices = read("NORB=3,SYMLZ=0,1,-1", lines(g, one_of_four) + lines(h) + END)
    assert jw.equal(found, restricted_sum(jw, h, g))
    assert "conserves SYMLZ" in notices


def unrestricted_file(layout, up, down, up_up, down_down, up_down):
    n, full = len(up), layout == "general blocks"
    alike, mixed = (every, every) if full else (one_of_eight, ordered_pairs)
    parts = [(up_up, alike, "0000"), (down_down, alike, "1111"), (up_down, mixed, "0011")]
    parts += [(up, alike, "00"), (down, alike, "11")]
    if layout.endswith("blocks"):
        body = "".join(lines(tensor, keep) + END for tensor, keep, _ in parts)
        return f"NORB={n},IUHF=1,IGENERAL={int(full)}", body + END
    step, shift = (1, n) if layout == "offset" else (2, 1)
    body = "".join(
        lines(tensor, keep, lambda place, p, spins=spins: step * p + shift * int(spins[place]) + 1)
        for tensor, keep, spins in parts
    )
    return f"NORB={n}" if layout == "offset" else f"NORB={2 * n},UHF=.TRUE.", body + END


LAYOUTS = ["blocks", "general blocks", "offset", "interleaved"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_unrestricted_layouts(jordan_wigner, layout):
    up, down = np.linalg.qr(np.random.default_rng(5).normal(size=(2, 3, 3))).Q
    integrals = in_orbitals(*real_integrals(3), up, down)
    h, notices = read(*unrestricted_file(layout, *integrals))
    jw = jordan_wigner(6)
    assert jw.equal(h, defining_sum(jw, *over_modes(*integrals)))
    assert "unrestricted" in notices


def test_rhf_and_uhf_files_of_one_molecule_agree():
    pyscf = pytest.importorskip("pyscf")
    atoms = [("H", (0, 0, z)) for z in (0, 0.9, 2.4)]
    molecule = pyscf.gto.M(atom=atoms, basis="sto-3g", spin=1, verbose=0)
    with pyscf.lib.with_omp_threads(1):
        rhf, uhf = molecule.ROHF().run(), molecule.UHF().run()
        atomic = rhf.get_hcore(), molecule.intor("int2e")
    assert np.abs(np.abs(uhf.mo_coeff[0]) - np.abs(uhf.mo_coeff[1])).max() > 0.1
    h, _, g, _, _ = in_orbitals(*atomic, rhf.mo_coeff, rhf.mo_coeff)
    expected = traces(read("NORB=3", lines(g, one_of_eight) + lines(h) + END)[0])
    for layout in LAYOUTS:
        found, _ = read(*unrestricted_file(layout, *in_orbitals(*atomic, *uhf.mo_coeff)))
        assert traces(found) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("keys", "keep", "spelling"),
    [
        ("UHF=F", one_of_four, "( {0.real:.17e}, {0.imag:.17e})"),
        ("NPROP=3 1 1", every, "({0.real:.17e},{0.imag:.17e})"),
        ("IGENERAL=1,UHF=F", every, "{0.real:.17e} {0.imag:.17e}"),
        ("TREL=.TRUE.", one_of_four, "({0.real:.17e},{0.imag:.17e})"),
    ],
)
def test_complex_integrals(jordan_wigner, keys, keep, spelling):
    are_spinors = "TREL" in keys
    n = 5 if are_spinors else 3
    h, g = complex_integrals(n)
    body = "".join(lines(tensor, keep, spell=spelling.format) for tensor in (g, h))
    found, _ = read(f"NORB={n},{keys}", body + END)
    jw = jordan_wigner(found.modes)
    assert jw.equal(found, (defining_sum if are_spinors else restricted_sum)(jw, h, g))


@pytest.mark.parametrize(
    ("header", "body", "cause"),
    [
        ("NORB=2,KSYM", "1.0 1 2 1 2\n2.0 2 1 2 1\n" + END, "same integral.*non-Hermitian"),
        ("NORB=2,UHF=F", "(1.0,0.5) 1 2 2 1\n" + END, "is not real"),
        ("NORB=2,UHF=F", "(1.0,0.5) 1 2 0 0\n(1.0,0.5) 2 1 0 0\n" + END, "non-Hermitian"),
        ("NORB=2,UHF=F", "(1.0,0.5) 0 0 0 0", "is not real"),
        ("NORB=1,IUHF=1", END.join(BLOCKS), "cut short"),
        ("NORB=1,IUHF=1", END.join(BLOCKS) + "0.25 0 0 0 0", "needs the blocks"),
        ("NORB=1,IUHF=1", END.join([*BLOCKS, BLOCKS[0]]), "needs the blocks"),
        ("NORB=1", END.join([*BLOCKS, END]), "IUHF=1"),
        ("NORB=1", DIMER + "1.0 2 2 0 0\n" + END, "flips a spin.*is NORB right"),
        ("NORB=1", DIMER + END, "out of range"),
    ],
    ids=lambda given: given[:16],
)
def test_what_has_no_one_meaning_is_refused(header, body, cause):
    with pytest.raises(InputError, match=cause):
        read(header, body)


# How each writer spells a complex value, and the keys that it sets.
BRACKETS, COLUMNS = "({0.real:.17e}, {0.imag:.17e})".format, "{0.real:.17e}  {0.imag:.17e}".format
QMCPACK = "NELEC=2,MS2=0,ORBSYM=1,1,1,ISYM=0"
NECI = "NPROP = 1 1 1\nPROPBITLEN= 15"


def complex_integrals(n):
    c = np.linalg.qr(np.random.default_rng(5).normal(size=(n, n, 2)) @ [1, 1j]).Q
    h, _, g, _, _ = in_orbitals(*real_integrals(n), c, c)
    return h, g


def listed(h, g, keep=every, spell="{:.17e}".format):
    return lines(g, keep, spell=spell) + lines(h, ordered_pairs, spell=spell) + END


def is_restricted(jordan_wigner, found, h, g):
    jw = jordan_wigner(2 * len(h))
    return found.modes == 2 * len(h) and jw.equal(found, restricted_sum(jw, h, g))


@pytest.mark.parametrize("keep", [every, one_of_four])
def test_two_columns_are_spatial_orbitals(jordan_wigner, keep):
    h, g = complex_integrals(3)
    found, notices = read(f"NORB=3,{QMCPACK}", listed(h, g, keep, COLUMNS))
    assert is_restricted(jordan_wigner, found, h, g) and "assumed spatial" in notices


def test_two_columns_of_whole_numbers(jordan_wigner):
    body = "4 0 1 1 1 1\n0 -1 2 1 0 0\n0 1 1 2 0 0\n0 0 0 0 0 0"
    h, g = np.array([[0, 1j], [-1j, 0]]), np.zeros((2,) * 4)
    g[0, 0, 0, 0] = 4
    assert is_restricted(jordan_wigner, read("NORB=2,MS2=0", body)[0], h, g)


@pytest.mark.parametrize("spell", [BRACKETS, COLUMNS, "{0.real:.17e}".format])
def test_entries_may_wrap_anywhere_between_their_numbers(spell):
    body = listed(*complex_integrals(2), one_of_four, spell)
    whole, notices = read(f"NORB=2,KSYM,{NECI}", body)
    assert "will differ from HANDE's" in notices
    for width in (12, 27, 56, 58, 60, 62):
        # Two columns are Python's, which never parts them.
        glued = (line.replace("  ", "@") for line in body.splitlines())
        wrapped = "\n".join(
            textwrap.fill(x, width, break_long_words=False, break_on_hyphens=False) for x in glued
        )
        assert read(f"NORB=2,KSYM,{NECI}", wrapped.replace("@", " "))[0] == whole


def test_a_short_entry_does_not_borrow_from_the_next():
    with pytest.raises(InputError, match=r"line 3, entry '0\.5 1 1 1': expected"):
        read("NORB=2", "0.5 1 1 1\n2 1 1 0 0\n" + END)


@pytest.mark.parametrize(
    ("keys", "spell"), [("UHF=F", BRACKETS), (NECI, BRACKETS), (QMCPACK, COLUMNS)]
)
@pytest.mark.parametrize("keep", [one_of_eight, ordered_pairs, one_of_four, every])
def test_real_orbitals_written_as_complex(jordan_wigner, keys, spell, keep):
    h, g = real_integrals(3)
    field = h + 1j * (np.eye(3, k=1) - np.eye(3, k=-1))
    for one_body, noise in ((h, 0), (field, 1e-17j)):
        body = listed(one_body, g, keep, lambda x, noise=noise: spell(x + noise))
        assert is_restricted(jordan_wigner, read(f"NORB=3,{keys}", body)[0], one_body, g)


@pytest.mark.parametrize(
    ("n", "keys", "keep"),
    [(3, "", every), (4, "", one_of_four), (3, "KSYM=0,1,2,KMOD=3", one_of_four)],
)
def test_plane_waves_written_as_complex(n, keys, keep):
    sites, waves = ring(n)
    found, _ = read(f"NORB={n},UHF=F,{keys}", listed(*waves, keep, BRACKETS))
    assert traces(found) == pytest.approx(traces(read(f"NORB={n}", listed(*sites))[0]), rel=1e-13)


def add(key):
    """The words of the advice, and the edit that follows it."""
    return key, lambda text: text.replace("&END", f"{key} &END")


def replace(advice, old, new):
    return advice, lambda text: text.replace(old, new)


def advised_files():
    """A refused file, its advice, and the integrals over modes that its writer meant."""
    real, twisted, waves = real_integrals(2), complex_integrals(2), ring(3)[1]

    def spatial(h, g):
        return over_modes(h, h, g, g, g)

    for keys, spell in (("MS2=0", BRACKETS), ("NELEC=2", COLUMNS)):
        for integrals, keep in ((twisted, every), (twisted, one_of_four), (real, one_of_eight)):
            body = listed(*integrals, keep, spell)
            yield f"NORB=2,{keys}", body, add("UHF=F"), spatial(*integrals)
            yield f"NORB=2,{keys}", body, add("TREL=T"), integrals
    general = listed(*twisted, every, COLUMNS)
    yield "NORB=2,IGENERAL=1", general, add("UHF=F"), spatial(*twisted)
    yield "NORB=2,IGENERAL=1", general, add("TREL=T"), twisted
    doubled = spatial(*twisted)
    yield "NORB=4,MS2=0", listed(*doubled, every, COLUMNS), add("TREL=T"), doubled
    some = listed(*twisted, one_of_four, COLUMNS)
    yield "NORB=2,IGENERAL=1,UHF=F", some, replace("listed too", some, general), spatial(*twisted)
    python = listed(*twisted, every, "{0.real:.17e}{0.imag:+.17e}j".format)
    brackets = replace("(re,im)", python, listed(*twisted, every, BRACKETS))
    yield "NORB=2,UHF=F", python, brackets, spatial(*twisted)

    yield "NORB=3,UHF=F", listed(*waves, one_of_four, BRACKETS), add("KSYM"), spatial(*waves)
    exchanged = listed(*real, lambda p, q, r, s: one_of_eight(p, q, s, r), BRACKETS)
    yield "NORB=2,UHF=F", exchanged, add("COMPLEX=F"), spatial(*real)
    unequal = twisted[0].real, twisted[1].real
    yield "NORB=2", listed(*unequal, one_of_four), add("KSYM"), spatial(*unequal)
    spinors = real_integrals(4)
    yield "NORB=4,UHF=T", listed(*spinors, one_of_eight), add("TREL=T"), spinors

    for n in (2, 3):
        up, down = np.linalg.qr(np.random.default_rng(5).normal(size=(2, n, n))).Q
        integrals = in_orbitals(*real_integrals(n), up, down)
        blocks, meant = unrestricted_file("blocks", *integrals)[1], over_modes(*integrals)
        yield f"NORB={n}", blocks, add("IUHF=1"), meant
        yield f"NORB={n},UHF=T", blocks, add("IUHF=1"), meant
        unended = blocks.removesuffix(2 * END)
        yield f"NORB={n},IUHF=1", unended, ("0 0 0 0 0", lambda text: text + END), meant
    alike = (real[0],) * 2 + (real[1],) * 3
    body = unrestricted_file("blocks", *alike)[1].removesuffix(END) + "1e-15 0 0 0 0"
    yield "NORB=2", body, add("IUHF=1"), over_modes(*alike)

    plain = listed(*real, one_of_eight)
    yield "NORB=1", plain, replace("is NORB right", "NORB=1", "NORB=2"), spatial(*real)
    ending = "0.0 0 0 0 0", lambda text: text + END
    yield "NORB=2", lines(real[1]), ending, spatial(0 * real[0], real[1])


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
@pytest.mark.parametrize(
    ("keys", "body", "advice", "meant"),
    [pytest.param(*row, id=f"{row[0]} {row[2][0]}") for row in advised_files()],
)
def test_the_advice_of_each_refusal_gives_the_right_operator(
    jordan_wigner, keys, body, advice, meant
):
    text, (words, follow) = f"&FCI {keys}\n&END\n{body}", advice
    with pytest.raises(InputError, match=re.escape(words)):
        read_text(text)
    found, jw = read_text(follow(text)), jordan_wigner(len(meant[0]))
    assert found.modes == len(meant[0]) and jw.equal(found, defining_sum(jw, *meant))


@pytest.mark.parametrize(
    ("header", "advice", "mended"),
    [
        ("dimer\n&FCI NORB=2 /", "start the line with #", "# dimer\n&FCI NORB=2 /\n" + DIMER + END),
        ("&FCI NORB=2", "closed by &END", "&FCI NORB=2\n&END\n" + DIMER + END),
        *(
            (
                f"&FCI NORB=2,{key}=1 /",
                "OpenFermion's text",
                "4 [0^ 0 1^ 1] + 4 [2^ 2 3^ 3] - [0^ 2] - [2^ 0] - [1^ 3] - [3^ 1]",
            )
            for key in ("ST", "COMPLEX")
        ),
    ],
    ids=lambda given: given[:18],
)
def test_the_advice_on_a_header_gives_the_right_number(header, advice, mended):
    with pytest.raises(InputError, match=advice):
        read_text(f"{header}\n{DIMER}{END}")
    found = log_partition(read_text(mended), 1, method="dense")
    assert found.log_z == pytest.approx(2.533835, abs=5e-7)
