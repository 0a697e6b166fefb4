import pytest

CLEAN = "0.5j (0, 1)\n"


@pytest.mark.parametrize(
    "command",
    [
        "info --json",
        "law --order 1",
        "sample --beta max --samples 20 --seed 1 --method structural",
        "expect --beta 1 --method dense --observable energy",
        "logz --beta max",
        "threshold",
        "audit 4.8 --jobs 1 --json --hamiltonian",
    ],
)
def test_every_command_works_on_what_is_left(cli, tmp_path, command):
    (tmp_path / "clean").write_text(CLEAN + "0 (2, 3)\n")
    (tmp_path / "noisy").write_text(CLEAN + "0.01j (1, 2)\n")
    clean, noisy = (
        cli(*command.split(), tmp_path / name, "--drop-below", "0.1") for name in ("clean", "noisy")
    )
    assert (noisy.status, noisy.out) == (0, clean.out)
    assert noisy.err.count("dropped 1 of 2 terms, each below 0.1, of total weight 0.01") == 1


def test_the_advice_of_info_removes_the_residue(cli, tmp_path):
    (tmp_path / "h").write_text(CLEAN + "1e-17j (1, 2)\n")
    assert "--drop-below 5e-13 " in cli("info", tmp_path / "h").err
    assert cli("info", tmp_path / "h", "--drop-below", "5e-13", "--json").json["terms"] == 1


def test_refusals(cli):
    assert cli("info", "kitaev:2", "--drop-below", "-1").refused("negative")
    assert cli("audit", "--drop-below", "1e-9").refused("needs --hamiltonian")
