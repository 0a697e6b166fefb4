"""Random Hamiltonians of bounded degree."""

from collections import defaultdict
from fractions import Fraction
from random import Random

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

_COEFFICIENTS = [Fraction(k, 8) for k in range(-8, 9) if k]
_PATIENCE = 1_000


def random_hamiltonian(
    shape: tuple[int, ...], terms: int | None, locality: int, degree: int, seed: int
) -> Hamiltonian:
    """Distinct random strings, placed one by one while the degree stays within its bound.

    Args:
        shape: The number of modes, alone in a tuple.
        terms: Exactly this many terms; None for one per mode, or as many of those as fit.
        locality: The first term has this many sites, or all of them if there are fewer. The
            others have any even number up to that.
        degree: No term overlaps more than this many others.
        seed: The same seed gives the same Hamiltonian on every platform.
    """
    (modes,) = shape
    wanted = modes if terms is None else terms
    if locality < 2 or locality % 2:
        raise InputError(f"locality must be even and at least 2, not {locality}")
    if degree < 1:
        raise InputError("degree must be at least 1")
    locality = min(locality, 2 * modes)
    limits.check_count(modes, limits.MAX_MODES, "modes")
    limits.check_count(locality, limits.MAX_OPERATORS, "operators in one term")
    limits.check_size(wanted, wanted * locality)
    degree_binds = degree < wanted - 1
    if degree_binds:
        limits.check_count(wanted * degree, limits.MAX_RANDOM_OVERLAPS, "overlaps (terms x degree)")

    # Python promises the stream of Random.random across versions; NumPy's Generator does not.
    generator = Random(seed)

    def below(count: int) -> int:
        return int(generator.random() * count)

    overlaps = _Overlaps(2 * modes, degree)
    pool = list(range(2 * modes))
    placed: dict[tuple[int, ...], Fraction] = {}
    failures = 0
    while len(placed) < wanted and failures < _PATIENCE:
        size = 2 + 2 * below(locality // 2) if placed else locality
        drawn: list[int] = []
        while len(drawn) < size and pool:
            place = below(len(pool))
            pool[place], pool[-1] = pool[-1], pool[place]
            if not overlaps.is_closed[site := pool.pop()]:
                drawn.append(site)
        pool.extend(drawn)
        sites = tuple(sorted(drawn))
        if len(sites) == size and sites not in placed and (not degree_binds or overlaps.add(sites)):
            placed[sites] = _COEFFICIENTS[below(len(_COEFFICIENTS))]
            failures = 0
        else:
            failures += 1
    if terms is not None and len(placed) < terms:
        raise InputError(
            f"found room for only {len(placed):,} of {terms:,} terms; "
            "ask for fewer terms, more modes or a higher degree"
        )
    del overlaps, pool
    return Hamiltonian.from_terms(modes, ((value, sites) for sites, value in placed.items()))


class _Overlaps:
    """Counts each term's neighbours. A site closes once a term on it can take no more."""

    def __init__(self, sites: int, degree: int) -> None:
        self.is_closed = bytearray(sites)
        self._degree = degree
        self._terms_on: dict[int, list[int]] = defaultdict(list)
        self._supports: list[tuple[int, ...]] = []
        self._counts: list[int] = []

    def add(self, sites: tuple[int, ...]) -> bool:
        """Add a term on open sites, unless it would have too many neighbours."""
        neighbours = {term for site in sites for term in self._terms_on[site]}
        if len(neighbours) > self._degree:
            return False
        new = len(self._supports)
        self._supports.append(sites)
        self._counts.append(len(neighbours))
        for site in sites:
            self._terms_on[site].append(new)
        for term in neighbours:
            self._counts[term] += 1
        for term in (*neighbours, new):
            if self._counts[term] == self._degree:
                for site in self._supports[term]:
                    self.is_closed[site] = True
        return True
