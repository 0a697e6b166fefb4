import io
import json
import subprocess
import sys

import numpy as np
import pytest

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import load


def test_every_kind_of_source(tmp_path, monkeypatch):
    h = load("hubbard:2,mu=1/3")
    text = json.dumps(h.to_json())
    path = tmp_path / "dimer.anything"
    path.write_text(text)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    for source in (h, h.to_json(), text, path, str(path), "-"):
        assert load(source) == h


def test_an_existing_file_wins_over_a_model_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hubbard").write_text("[6^ 6]")
    assert load("hubbard").modes == 7


@pytest.mark.parametrize(
    "text",
    [
        "-[0^ 1] - [1^ 0]",
        "FermionOperator:\n-1.0 [0^ 1] +\n-1.0 [1^ 0]",
        "-0.5j (0, 3) + 0.5j (1, 2)",
        " + ".join(["-0.001 [0^ 1] - 0.001 [1^ 0]"] * 1000),
    ],
    ids=["ladder", "header", "Majorana", "longer than a path"],
)
def test_an_operator_written_out(text):
    assert load(text) == load("tv:2,V=0")


def test_an_existing_file_wins_over_an_operator(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "[0^ 0]").write_text("[6^ 6]")
    assert load("[0^ 0]").modes == load("~/[0^ 0]").modes == 7


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("absent.json", "cannot read absent.json: No such file"),
        (".", "cannot read"),
        ("", "cannot read ''"),
        ("a\0b", "cannot read"),
        ("hubard:4", "neither a file nor a model; the models are hubbard"),
        (3, "type int"),
        (np.eye(2), "arrays go to Hamiltonian.from_integrals"),
        ("runs[2]/h (1).txt", r"cannot read 'runs\[2\]/h \(1\).txt': No such file"),
        ("12", "cannot read 12: No such file"),
        ("[0^ 1]", "as an operator: .*not Hermitian"),
    ],
)
def test_refusals(source, cause):
    with pytest.raises(InputError, match=cause):
        load(source)


def test_messages_name_the_file(tmp_path):
    path = tmp_path / "odd.txt"
    path.write_text("1 [0^]")
    with pytest.raises(InputError, match=r"odd\.txt: line 1"):
        load(path)


def test_oversized_input_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 5)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"[0^ 0]")))
    path = tmp_path / "large.txt"
    path.write_text("[0^ 0]")
    for source in (path, "-"):
        with pytest.raises(InputError, match="too many bytes"):
            load(source)


def test_loading_imports_neither_sympy_nor_scipy():
    program = (
        "import sys; from fermigibbs.problem.load import load; load('hubbard:3x3').degree;"
        "print({'sympy', 'scipy'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stdout == "set()\n"
