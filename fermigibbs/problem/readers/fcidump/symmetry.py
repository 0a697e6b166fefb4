"""Which integrals an FCIDUMP's entries stand for, besides themselves.

Any orbitals give (pq|rs) = (rs|pq) = (qp|sr)* = (sr|qp)*, the 4-fold symmetry. Real ones also give
(pq|rs) = (qp|rs), which makes it 8-fold.
"""

from collections.abc import Iterator
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.numbers import ExactComplex
from fermigibbs.problem.readers.decoding import describe, line_at
from fermigibbs.problem.readers.fcidump.header import Header, Momenta
from fermigibbs.problem.readers.fcidump.integrals import Orbitals, Values
from fermigibbs.problem.readers.fcidump.listing import Entry, Layout, Listing, Table

AGREEMENT = 1e-5
"""Two entries for one integral may differ by this share of the largest integral of their kind."""

_EIGHTFOLD = (
    "non-Hermitian integrals are not read; add KSYM to the header if the orbitals are complex, "
    "or IUHF=1 if the integrals come in spin blocks"
)
_HERMITIAN = "non-Hermitian integrals are not read"


class Integrals(NamedTuple):
    """Every form of each integral, but only one of a two-electron one if all are real."""

    are_real: bool
    core: Values
    one_body: Values
    two_body: Values


def complete(text: str, header: Header, listing: Listing, notices: list[str]) -> Integrals:
    """The integrals that the entries stand for. The reading taken is added to `notices`."""
    on, merger = header.switched_on, _Merger(text)
    if "ITGENERAL" in on:
        _require_closed(text, listing.one_body, listing, "ITGENERAL")
    if in_full := sorted(on & {"IGENERAL"} or (set() if listing.is_complex else on & {"NPROP"})):
        _require_closed(text, listing.two_body, listing, in_full[0])
    flags = sorted(on & {"KSYM", "IGENERAL", "NPROP"})
    looks_complex = listing.is_complex or "TREL" in on

    momenta = header.momenta
    if momenta and _only_names_orbitals(momenta, listing):
        notices.append("the entries do not conserve SYMLZ, so it is taken as a mere label")
        momenta = None

    is_eightfold = False
    if flags or (looks_complex and not _hides_real_orbitals(text, header, listing)):
        two_body = merger.fourfold(listing.two_body)
        reason = f"the header has {flags[0]}" if flags else "their values and listed forms show"
        reading = f"with the 4-fold symmetry of complex orbitals, as {reason}"
    elif momenta:
        real = merger.eightfold(listing.two_body, _HERMITIAN)
        two_body = _conserving(text, momenta, listing, real, notices)
        reading = f"with each of their 8 forms that conserves {momenta.key}"
    elif _lists_complex_orbitals(listing):
        two_body = merger.fourfold(listing.two_body)
        reading = (
            "as listed, since they have the 4-fold symmetry of complex orbitals and not the "
            "8-fold one; if the orbitals are real, list one form of each integral or all 8"
        )
    else:
        is_eightfold, two_body = True, merger.eightfold(listing.two_body, _EIGHTFOLD)
        is_a_choice = any(p != q and r != s for p, q, r, s in two_body)
        reading = is_a_choice * (
            "with the 8-fold symmetry of real orbitals; add KSYM to the header if they are "
            "complex, as plane waves are"
        )
    if reading:
        notices.append(f"the two-electron integrals are read {reading}")
    if "PROPBITLEN" in header.keys or (listing.is_complex and "NPROP" in header.keys):
        notices.append(
            "HANDE's separate file of corrected exchange integrals (ex_int_file, NAME_X) is not "
            "read; if there is one, the energy and other results will differ from HANDE's"
        )

    one_body = merger.fourfold(listing.one_body)
    are_real = is_eightfold and not any(value.imag for value in one_body.values())
    if is_eightfold and not are_real:  # A magnetic field makes h complex between real orbitals.
        two_body = {form: x for key, x in two_body.items() for form in _real_forms(*key)}
    core = merger.fourfold(listing.core)
    if merger.gap:
        notices.append(
            f"entries that should be equal differ by up to {merger.gap:.1e}; the first is used"
        )
    return Integrals(are_real, core, one_body, two_body)


class _Merger:
    """A repeated entry restates a value and never adds to it. `gap` is the most that one erred."""

    def __init__(self, text: str) -> None:
        self.gap, self._text = 0.0, text

    def eightfold(self, table: Table, advice: str) -> Values:
        """One form of each integral, exactly real."""
        values = {key: ExactComplex(entries[0].value.real) for key, entries in table.items()}
        gaps = (
            (_distance(entry.value, values[key]), entries[0], entry)
            for key, entries in table.items()
            for entry in entries
        )
        self._check(table, max(gaps, key=itemgetter(0), default=None), advice)
        return values

    def fourfold(self, table: Table) -> Values:
        """Every form of each integral, exactly Hermitian."""
        values: Values = {}
        worst = None
        for entries in table.values():
            sources: dict[Orbitals, Entry] = {}
            for entry in entries:
                if entry.form not in sources:
                    for form, value in _equal_forms(entry.form, entry.value):
                        values[form], sources[form] = value, entry
                gap = _distance(entry.value, values[entry.form])
                if worst is None or gap > worst[0]:
                    worst = (gap, sources[entry.form], entry)
        self._check(table, worst, _HERMITIAN)
        return values

    def _check(self, table: Table, worst: tuple[float, Entry, Entry] | None, advice: str) -> None:
        if worst is None or not worst[0]:
            return
        gap, first, second = worst
        if gap > AGREEMENT * _largest(table):
            noun = "integral" if first.form else "core energy"
            cause = (
                f"this {noun} is its own conjugate, but is not real"
                if first is second
                else f"this is the same {noun} as on line {line_at(self._text, first.offset)}, "
                f"but differs by {gap:.3g}"
            )
            advice = advice if first.form else "write IUHF=1 if such lines end spin blocks"
            raise InputError(f"{describe(self._text, second.offset)}: {cause}; {advice}")
        self.gap = max(self.gap, gap)


def _equal_forms(form: Orbitals, value: ExactComplex) -> list[tuple[Orbitals, ExactComplex]]:
    """The forms that any orbitals relate to this one, with their values."""
    equal = {form, form[2:] + form[:2]}
    if form[::-1] in equal:
        return [(other, ExactComplex(value.real)) for other in equal]
    conjugate = ExactComplex(value.real, -value.imag) if value.imag else value
    return [(other, value) for other in equal] + [(other[::-1], conjugate) for other in equal]


def _real_forms(p: int, q: int, r: int, s: int) -> set[Orbitals]:
    halves = [(left, right) for left in ((p, q), (q, p)) for right in ((r, s), (s, r))]
    return {form for left, right in halves for form in (left + right, right + left)}


def _distance(x: ExactComplex, y: ExactComplex) -> float:
    return 0.0 if x == y else abs(complex(x.real - y.real, x.imag - y.imag))


def _largest(table: Table) -> float:
    return max((entry.value.size() for entries in table.values() for entry in entries), default=0)


def _listed(entries: list[Entry], listing: Listing) -> Values:
    listed = {entry.form: entry.value for entry in reversed(entries)}
    if listing.layout in (Layout.RESTRICTED, Layout.SPINORS):
        return listed
    # Writers give the up-down integrals, and leave out the equal down-up ones.
    mixed = (form for form in listed if (form[0] - form[-1]) % 2)
    return {form[2:] + form[:2]: listed[form] for form in mixed} | listed


def _fourfold_defects(table: Table, listing: Listing) -> Iterator[tuple[float, Entry]]:
    """How far each entry breaks the 4-fold symmetry, if unlisted integrals are zero."""
    zero = ExactComplex(Fraction(0))
    for entries in table.values():
        listed = _listed(entries, listing)
        for entry in entries:
            forms = _equal_forms(entry.form, entry.value)
            yield max(_distance(value, listed.get(form, zero)) for form, value in forms), entry


def _require_closed(text: str, table: Table, listing: Listing, key: str) -> None:
    allowed = AGREEMENT * _largest(table)
    for defect, entry in _fourfold_defects(table, listing):
        if defect > allowed:
            raise InputError(
                f"{describe(text, entry.offset)}: with {key}, this is read only if its conjugate "
                f"and swapped forms are listed too, but one is missing or differs by {defect:.3g}; "
                f"{_HERMITIAN}"
            )


def _lists_complex_orbitals(listing: Listing) -> bool:
    """Whether the entries are closed under the 4-fold symmetry, but not under the 8-fold one.

    A file with one form of each real integral is never taken so: where the two symmetries differ,
    the 4-fold one asks for a second form.
    """
    table = listing.two_body
    largest, noise = _largest(table), 0.0
    for defect, _ in _fourfold_defects(table, listing):
        if defect > AGREEMENT * largest:
            return False
        noise = max(noise, defect)
    # Writers cut off small entries, so an unlisted form counts only well above the file's noise.
    significant = min(AGREEMENT * largest, 1000 * noise + 1e-12 * largest)
    for key, entries in table.items():
        listed, first = _listed(entries, listing), entries[0].value
        if first.size() > significant and len(listed) < len(_real_forms(*key)):
            return True
        if any(_distance(value, first) > AGREEMENT * largest for value in listed.values()):
            return True
    return False


def _hides_real_orbitals(text: str, header: Header, listing: Listing) -> bool:
    """Whether entries that look complex, such as (x,0.0) or a spinor's, each stand for 8 forms.

    The two symmetries differ where a file lists (pq|rs), and none of the 4 forms of (qp|rs).
    """
    allowed, lone, lists_both = AGREEMENT * _largest(listing.two_body), [], False
    for (p, q, r, s), entries in listing.two_body.items():
        first = entries[0]
        if any(_distance(x.value, ExactComplex(first.value.real)) > allowed for x in entries):
            return False
        if p != q and r != s and first.value.size() > allowed:
            if {x.form for x in entries} <= dict(_equal_forms(first.form, first.value)).keys():
                lone.append(first)
            else:
                lists_both = True
    if not lone or _lists_complex_orbitals(listing):
        return False
    # Under a repulsion |(pq|pq)| <= (pq|qp), so complex orbitals never have the first alone.
    if "COMPLEX" in header.keys or any(x.form[:2] == x.form[2:] for x in lone):
        return True
    if not lists_both and not header.momenta:
        raise InputError(
            f"{describe(text, lone[0].offset)}: ambiguous: this value is real, and may stand for 8 "
            "forms or for 4; add COMPLEX=F to the header if the orbitals are real, or KSYM if they "
            "are complex, as plane waves are"
        )
    return not lists_both


def _conserves(form: Orbitals, momenta: Momenta, listing: Listing) -> bool:
    per_orbital = 2 if listing.layout in (Layout.BLOCKS, Layout.OFFSET) else 1
    labels = [momenta.values[index // per_orbital] for index in form]
    change = sum(labels[::2]) - sum(labels[1::2])
    return not (change % momenta.modulus if momenta.modulus else change)


def _only_names_orbitals(momenta: Momenta, listing: Listing) -> bool:
    """Whether SYMLZ labels real harmonics, as in some of HANDE's files: their entries break it."""
    allowed = AGREEMENT * _largest(listing.two_body)
    return momenta.key == "SYMLZ" and any(
        entry.value.size() > allowed and not _conserves(entry.form, momenta, listing)
        for entries in listing.two_body.values()
        for entry in entries
    )


def _conserving(
    text: str, momenta: Momenta, listing: Listing, real: Values, notices: list[str]
) -> Values:
    """The forms that conserve the momenta. NECI and block2 store 8 forms as one, and select so."""
    values: Values = {}
    allowed, dropped = AGREEMENT * _largest(listing.two_body), 0.0
    for key, value in real.items():
        forms = [form for form in _real_forms(*key) if _conserves(form, momenta, listing)]
        values.update(dict.fromkeys(forms, value))
        if not forms and (dropped := max(dropped, value.size())) > allowed:
            where = describe(text, listing.two_body[key][0].offset)
            raise InputError(f"{where}: this integral does not conserve {momenta.key}")
    if dropped:
        notices.append(f"integrals of up to {dropped:.1e} that break {momenta.key} are dropped")
    return values
