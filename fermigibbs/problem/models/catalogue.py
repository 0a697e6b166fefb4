"""The table of built-in models, and the parser of names such as `hubbard:8x8,t=1,U=4`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.problem.errors import InputError, prefixed, quote
from fermigibbs.problem.hamiltonian import Hamiltonian, SpinOrder
from fermigibbs.problem.models import lattices
from fermigibbs.problem.models.bounded_degree import random_hamiltonian
from fermigibbs.problem.models.syk import sparse_syk, syk
from fermigibbs.problem.numbers import parse_rational, to_real_coefficient

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_BOUNDARY_FLAGS = {"open": "false", "periodic": "true"}
_LENGTH = re.compile(r"\s*0*[1-9][0-9]{0,99}\s*")


class Parameter(NamedTuple):
    """How to read a parameter's text, and its value when it is not given."""

    parse: Callable[[str], object]
    default: object


class Model(NamedTuple):
    """`build(shape, **parameters)` makes the model; `shape` has up to `dimensions` lengths."""

    build: Callable[..., Hamiltonian]
    dimensions: int
    parameters: Mapping[str, Parameter]
    example: str
    spin_order: SpinOrder = "spinless"


def _parse_count(text: str) -> int:
    value = parse_rational(text)
    if value < 0 or value.denominator != 1:
        raise InputError(f"{quote(text)} is not a whole number, 0 or more")
    return value.numerator


def _parse_truth(text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise InputError(f"{quote(text)} is neither true nor false")
    return _TRUTH[text.lower()]


def _lattice_parameters(periodic: bool, **couplings: int) -> dict[str, Parameter]:
    table = {key: Parameter(to_real_coefficient, Fraction(x)) for key, x in couplings.items()}
    return {**table, "periodic": Parameter(_parse_truth, periodic)}


def _counts(**defaults: int | None) -> dict[str, Parameter]:
    return {key: Parameter(_parse_count, value) for key, value in defaults.items()}


MODELS: dict[str, Model] = {
    "hubbard": Model(
        lattices.hubbard,
        3,
        _lattice_parameters(True, t=1, U=4, mu=0),
        "hubbard:8x8,t=1,U=4",
        "interleaved",
    ),
    "kitaev": Model(
        lattices.kitaev, 1, _lattice_parameters(False, t=1, delta=1, mu=0), "kitaev:10,delta=1/2"
    ),
    "tv": Model(lattices.t_v, 3, _lattice_parameters(True, t=1, V=1, mu=0), "tv:4x4,t=1,V=2"),
    "random": Model(
        random_hamiltonian,
        1,
        _counts(terms=None, locality=4, degree=4, seed=0),
        "random:20,terms=15,seed=1",
    ),
    "syk": Model(syk, 1, _counts(q=4, seed=0), "syk:8,q=12,seed=1"),
    "sparse-syk": Model(sparse_syk, 1, _counts(q=4, layers=3, seed=0), "sparse-syk:100,q=4"),
}


def names_a_model(text: str) -> bool:
    """Whether the text starts with a model's name, whatever follows it."""
    return re.split(r"[:,]", text, maxsplit=1)[0].strip().lower() in MODELS


def build_model(text: str) -> Hamiltonian:
    """The Hamiltonian named by `name:size,key=value,...`. Letter case does not matter."""
    head, *settings = text.split(",")
    name, _, size = head.partition(":")
    model = MODELS.get(name.strip().lower())
    if model is None:
        raise InputError(f"unknown model {quote(name)}; the models are {', '.join(MODELS)}")
    with prefixed(f"model {quote(text)}"):
        h = model.build(_parse_shape(model, size), **_parse_settings(model, settings))
    return replace(h, spin_order=model.spin_order)


def _parse_shape(model: Model, size: str) -> tuple[int, ...]:
    lengths = re.split("[xX\N{MULTIPLICATION SIGN}]", size)
    if len(lengths) > model.dimensions or not all(map(_LENGTH.fullmatch, lengths)):
        expected = (
            "one positive integer"
            if model.dimensions == 1
            else f"1 to {model.dimensions} positive integers joined by x"
        )
        raise InputError(f"the size must be {expected}, as in {model.example}")
    return tuple(map(int, lengths))


def _parse_settings(model: Model, settings: list[str]) -> dict[str, object]:
    keys = {key.lower(): key for key in model.parameters}
    given: dict[str, object] = {}
    for setting in settings:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals and "periodic" in keys and name.lower() in _BOUNDARY_FLAGS:
            name, value = "periodic", _BOUNDARY_FLAGS[name.lower()]
        key = keys.get(name.lower())
        if key is None:
            known = ", ".join(model.parameters)
            raise InputError(f"unknown parameter {quote(name)}; this model takes {known}")
        if key in given:
            raise InputError(f"{key} is set twice")
        if not value:
            raise InputError(f"{key} needs a value, as in {key}=1")
        with prefixed(key):
            given[key] = model.parameters[key].parse(value)
    return {key: parameter.default for key, parameter in model.parameters.items()} | given
