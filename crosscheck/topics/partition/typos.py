"""Typos of section 5.2."""

from fermigibbs.crosscheck.erratum import typo

ERRATA = (
    typo(
        "T8",
        "The restricted Hamiltonians in and before Corollary 5.3",
        "5.3",
        place="Section 5.2, before Lemma 5.2; Corollary 5.3",
        printed=r"(a) $S \subseteq [n]$. (b) The corollary names the partition function, and then "
        r"$\mathrm{tr}(e^{-\beta H})$ as a second quantity.",
        repair=r"(a) $S \subseteq [2n]$. (b) Presumably $\mathrm{tr}(e^{-\beta H^S})$, which "
        "Lemma 5.8 needs.",
    ),
)
