"""Typos of section 6."""

from fermigibbs.crosscheck.erratum import typo

ERRATA = (
    typo(
        "T15",
        "Two formulas in the proof of Theorem 6.5",
        "6.5",
        place="Proof of Theorem 6.5",
        printed=r"(a) $d^2/d^2\beta$. (b) At $\beta_0 = 0$, "
        r"$\langle -H \rangle = \mathrm{tr}(H) = 0$.",
        repair=r"(a) $d^2/d\beta^2$, both times. "
        r"(b) $\langle -H \rangle = -\mathrm{tr}(H)/2^n = 0$.",
    ),
)
