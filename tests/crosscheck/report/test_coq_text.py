"""The report's Coq text is the files' own, and its links agree with Coq's cross-references."""

import re
import shutil
from collections import Counter
from html import unescape

import pytest

from fermigibbs.crosscheck.formal import prover
from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.report.coq_text import definitions, trusted_files

# These two import the proofs, which take minutes to build.
STATEMENTS = trusted_files().keys() - {"Theorems.v", "NumbersExist.v"}


def test_the_text_is_that_of_the_files():
    for file, sentences in trusted_files().items():
        shown = unescape(re.sub("<[^>]+>", "", "".join(s.html for s in sentences)))
        assert shown == (prover.SOURCES / "trusted" / file).read_text(encoding="utf-8")


def test_each_theorem_and_program_of_a_claim_has_one_definition():
    for claim in CLAIMS:
        assert bool(claim.programs) == (claim.kind == "Algorithm")
        for name in (*claim.programs, *(f"{theorem}_statement" for theorem in claim.formal)):
            assert len(definitions(name)) == 1, name


@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
def test_coq_resolves_each_linked_name_to_the_same_file_and_few_others():
    with prover.scratch_copy() as folder:
        prover.build(folder, *(f"trusted/{file}o" for file in STATEMENTS))
        globs = {file: (folder / "trusted" / file).with_suffix(".glob") for file in STATEMENTS}
        globs = {file: path.read_text(encoding="utf-8") for file, path in globs.items()}
    use = r"(?m)^R\S+ FermiGibbs\.trusted\.(\w+) \S+ ([\w']+) (?:def|rec|proj|ind|constr|abbrev)$"
    linked = missed = 0
    for file, glob in globs.items():
        html = "".join(sentence.html for sentence in trusted_files()[file])
        links = re.findall(r'<a href="#coq-(\w+)-\d+">([^<]+)', html)
        ours = Counter((target, unescape(name)) for target, name in links)
        coqs = Counter(re.findall(use, glob))
        assert dict(ours - coqs) == {}, file
        linked, missed = linked + ours.total(), missed + (coqs - ours).total()
    assert missed < linked / 50
