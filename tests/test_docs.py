"""The manual's examples run, and its links and headline counts are right."""

import re
import shlex
from pathlib import Path

import pytest

from fermigibbs.cli.main import app
from fermigibbs.crosscheck.report.markdown import refreshed

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "PROOFS.md", *sorted(ROOT.glob("docs/*.md"))]
}
# It has a test of its own, which needs Node.
TESTED_ELSEWHERE = {"fermigibbs conform -- node examples/port.mjs"}


def blocks(language):
    return [
        pytest.param(code, id=f"{page}-{number}")
        for page, text in PAGES.items()
        for number, code in enumerate(re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S))
    ]


COMMANDS = [
    line
    for block in blocks("sh")
    for line in block.values[0].splitlines()
    if line.startswith("fermigibbs ") and line not in TESTED_ELSEWHERE
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", blocks("python"))
def test_python_example(code):
    names = {"__name__": "example"}
    exec(compile(code, "example", "exec"), names)
    for name, function in names.items():
        if name.startswith("test_"):
            function()
    assert set(names) > {"__name__", "__builtins__"}


@pytest.mark.parametrize("command", COMMANDS)
def test_command(cli, command):
    run = cli(*shlex.split(command, comments=True)[1:])
    assert run.status == 0 and run.out, run.err


@pytest.mark.parametrize("session", blocks("console"))
def test_shown_output(cli, session):
    command, shown = session.split("\n", 1)
    assert cli(*shlex.split(command)[2:]).out == shown


@pytest.mark.parametrize("page", PAGES)
def test_generated_parts_are_current(page):
    assert refreshed(PAGES[page]) == PAGES[page], "run `make proofs`"


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", PAGES[page], flags=re.S)
    broken = []
    for file, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", prose):
        target = (ROOT / page).parent / file if file else ROOT / page
        text = target.read_text(encoding="utf-8") if target.is_file() else ""
        headings = re.findall(r"^#+ (.*)$", text, re.M)
        anchors = {re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings}
        if not target.exists() or (anchor and anchor not in anchors):
            broken.append(f"{file}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES["README.md"]
    assert [page for page in PAGES if f"({page})" not in readme] == ["README.md"]


def test_every_command_is_in_the_manual():
    for command in app.registered_commands:
        assert f"`{command.callback.__name__}`" in PAGES["docs/cli.md"]
