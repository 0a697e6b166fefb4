"""`sample --qasm`."""

import errno
import os
import re

import pytest

from fermigibbs import MatchingState
from fermigibbs.choice import blocks
from fermigibbs.cli import sample
from fermigibbs.fast import circuits

RUN = ("sample", "kitaev:30,t=1,delta=1/2,mu=1", "--beta", "max", "--seed", 1, "--samples")


def contents(folder):
    return {path.name: path.read_text() for path in sorted(folder.iterdir())}


def test_circuits_follow_the_lines_for_any_jobs(cli, tmp_path, monkeypatch):
    qiskit = pytest.importorskip("qiskit")
    monkeypatch.setattr(blocks, "_MICROSECONDS_IN_A_BLOCK", 20)
    run = cli(*RUN, 12, "--qasm", tmp_path / "new" / "one")
    assert run == cli(*RUN, 12) == cli(*RUN, 12, "--qasm", tmp_path / "two", "--jobs", 2)
    written = contents(tmp_path / "new" / "one")
    assert written == contents(tmp_path / "two")
    assert list(written) == [f"sample-{number:02}.qasm" for number in range(12)]
    assert any(line["pairs"] for line in run.lines)

    def g(site):
        mode = site // 2
        return qiskit.quantum_info.Pauli("I" * (29 - mode) + "XY"[site % 2] + "Z" * mode)

    for line, text in zip(run.lines, written.values(), strict=True):
        prepared = qiskit.quantum_info.StabilizerState(qiskit.qasm2.loads(text))
        for first, second in MatchingState.from_json(line).pairs:
            assert prepared.expectation_value(1j * g(first).dot(g(second))) == 1


def test_equal_samples_get_their_own_signs(cli, tmp_path):
    assert (
        len(
            cli(
                "sample", "kitaev:40", "--beta", 0, "--samples", 5, "--seed", 0, "--qasm", tmp_path
            ).lines
        )
        == 5
    )
    assert len(set(contents(tmp_path).values())) == 5


def test_weighted_circuits_say_so(cli, tmp_path):
    run = cli(*RUN, 20, "--method", "structural", "--qasm", tmp_path)
    assert "notice: these circuits are weighted" in run.err
    found = [re.search(r"// log_weight = (.*)", text)[1] for text in contents(tmp_path).values()]
    weights = [line["log_weight"] for line in run.lines]
    assert list(map(float, found)) == weights and any(weights)


def test_only_earlier_circuits_bar_a_folder(cli, tmp_path):
    (tmp_path / "samples.jsonl").write_text("kept")
    assert len(cli(*RUN, 2, "--qasm", tmp_path).lines) == 2
    before = contents(tmp_path)
    for count in (2, 11):
        assert cli(*RUN, count, "--qasm", tmp_path).refused("already holds a circuit")
    assert cli(*RUN, 1, "--qasm", tmp_path / "samples.jsonl").refused("cannot write")
    assert contents(tmp_path) == before and before["samples.jsonl"] == "kept"


@pytest.mark.parametrize("name", ["sample-0.qasm", "sample-00.qasm"])
def test_a_run_that_got_there_first_is_left_alone(cli, tmp_path, monkeypatch, name):
    monkeypatch.setattr(sample, "require_writable", lambda _: (tmp_path / name).write_text("other"))
    run = cli(*RUN, 2, "--qasm", tmp_path)
    assert (run.status, run.out, contents(tmp_path)) == (2, "", {name: "other"})


@pytest.mark.parametrize("whole", [0, 2])
def test_a_full_disk_leaves_whole_circuits_each_with_its_line(cli, tmp_path, monkeypatch, whole):
    room = [None] * whole

    def fsync(_):
        if not room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        room.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    run = cli(*RUN, 5, "--qasm", tmp_path)
    assert run.status == 3 and "cannot write" in run.err
    assert len(run.out.splitlines()) == len(contents(tmp_path)) == whole


def test_too_many_modes_are_refused_before_anything_is_made(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(circuits, "MAX_CIRCUIT_MODES", 29)
    assert cli(*RUN, 1, "--qasm", tmp_path / "new").refused("modes for a circuit")
    assert contents(tmp_path) == {}
