"""Majorana strings as sorted sites and a power of i. Signs come from counting."""

from collections.abc import Iterable
from typing import NamedTuple


class String(NamedTuple):
    """i^power g[s1] ... g[sk], with s1 < ... < sk and 0 <= power < 4."""

    power: int
    sites: tuple[int, ...]


IDENTITY = String(0, ())


def multiply(left: String, right: String) -> String:
    """The product, by merging: a site of `right` passes every larger site of `left`."""
    a, b = left.sites, right.sites
    merged = []
    swaps = position = 0
    for site in b:
        while position < len(a) and a[position] < site:
            merged.append(a[position])
            position += 1
        if position < len(a) and a[position] == site:
            position += 1
        else:
            merged.append(site)
        swaps += len(a) - position
    return String((left.power + right.power + 2 * swaps) % 4, (*merged, *a[position:]))


def adjoint(string: String) -> String:
    """Conjugates the phase and reverses the k sites, which takes k (k - 1) / 2 swaps."""
    k = len(string.sites)
    return String((k * (k - 1) - string.power) % 4, string.sites)


def is_hermitian(string: String) -> bool:
    return adjoint(string).power == string.power


def anticommute(left: String, right: String) -> bool:
    """Two even strings anticommute when they share an odd number of sites."""
    return len(set(left.sites).intersection(right.sites)) % 2 == 1


def ordered_product(sites: Iterable[int], power: int = 0) -> String:
    """i^power g[s1] ... g[sk] for sites in any order, repeats allowed."""
    listed = tuple(sites)
    if len(listed) < 2:
        return String(power % 4, listed)
    half = len(listed) // 2  # Site by site, a wide string would cost its width squared.
    return multiply(ordered_product(listed[:half], power), ordered_product(listed[half:]))


def hermitian_string(sites: tuple[int, ...]) -> String:
    """i^(k/2) g[s1] ... g[sk], in the order given."""
    return ordered_product(sites, len(sites) // 2)
