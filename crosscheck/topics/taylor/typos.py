"""Typos of section 3."""

from fermigibbs.crosscheck.erratum import typo

ERRATA = (
    typo(
        "T1",
        "A letter in the base case of Lemma 3.1",
        "3.1",
        place="Proof of Lemma 3.1, the base case",
        printed="$T_{0,0} = I$ and $T_{j,0} = 0$",
        repair=r"$\Gamma_{0,0} = I$ and $\Gamma_{j,0} = 0$",
    ),
    typo(
        "T2",
        "Two indices in the proof of Corollary 3.3",
        "3.3",
        place="Proof of Corollary 3.3, the inductive step",
        printed=r"(a) $\Gamma_{j',t}$ is set to $G_a \Gamma_{j,t}$. (b) The new term is "
        "$(j, t+1)$.",
        repair=r"(a) $\Gamma_{j',t+1}$. (b) $(j', t+1)$.",
    ),
)
