"""Typos of section 5."""

from fermigibbs.crosscheck.erratum import typo

ERRATA = (
    typo(
        "T7",
        "The thresholds in the overview of the sampling algorithm",
        "5.1",
        place="Section 5.1, second paragraph",
        printed=r"$1/(48\mathcal{R}^2)$ and $1/(50\mathcal{R}^2)$",
        repair=r"$1/(48\mathcal{R}d)$ and $1/(50\mathcal{R}d)$",
    ),
    typo(
        "T9",
        "Notation in Algorithms 5.4 and 5.13",
        "5.4",
        "5.13",
        place="Algorithms 5.4 and 5.13, steps 1, 2, 4 and 8",
        printed=r"(a) $M = e^{\beta H^{S'/2}} e^{-\beta H^{S/2}}$. (b) $\alpha_j$. "
        r"(c) $j \leftarrow j + 1$.",
        repair=r"(a) $M = e^{\beta H^{S'}/2} e^{-\beta H^S/2}$. (b) $\alpha$. "
        r"(c) $j' \leftarrow j + 1$, since $j'$ is an output.",
    ),
    typo(
        "T10",
        "A word and a letter in Theorem 5.5",
        "5.5",
        place="Theorem 5.5",
        printed='(a) Condition (3) samples the "leaves" $v_k$ of $v$. (b) The depth is $d$.',
        repair="(a) The children $v_k$ of $v$. (b) Another letter, as $d$ is the degree elsewhere.",
    ),
    typo(
        "T11",
        "An index is off by one in the proof of Lemma 5.7",
        "5.7",
        place="Proof of Lemma 5.7",
        printed=r"$M_{2n} \cdots M_j = e^{-\beta H^{S_j}/2}$",
        repair=r"$M_{2n} \cdots M_{j+1} = e^{-\beta H^{S_j}/2}$, and $M_{j+1}$ for $M_j$ in the "
        "display before it",
    ),
    typo(
        "T12",
        "Two formulas at the end of the proof of Lemma 5.10",
        "5.10",
        place="Proof of Lemma 5.10, the last display and the sentence before it",
        printed=r"(a) $e^{-\beta H S_w}$. "
        r"(b) $\mathrm{tr}(e^{-\beta H^{S_v}} (I + \alpha_v \Gamma_v))$.",
        repair=r"(a) $S_w$ is a superscript of $H$. "
        r"(b) $\mathrm{tr}(e^{-\beta H^{S_v}} (I + \alpha_v \Gamma_v) \sigma_v)$, and likewise "
        "for $w$.",
    ),
    typo(
        "T13",
        "The index in the normalisation on the truncated tree",
        "5.13",
        place="Section 5.4, the definition of $q'$ after Algorithm 5.13",
        printed=r"$q'_v = \hat{q}'_v / \sum_w \hat{q}'_v$",
        repair=r"$q'_v = \hat{q}'_v / \sum_w \hat{q}'_w$",
    ),
    typo(
        "T14",
        "Cross-references in the analysis of the truncated tree",
        "5.11",
        "5.15",
        "5.16",
        place="(a) Proof of Lemma 5.15; (b) before Lemma 5.16; (c) proof of Theorem 5.11",
        printed='(a) Algorithm 5.4 has "three" random choices. (b) Comparing a node with its child '
        'serves "condition (1)". (c) "Algorithm 22".',
        repair="(a) Algorithm 5.13 has four. (b) Condition (4). (c) Algorithm 5.13.",
    ),
)
