"""Typos of section 4."""

from fermigibbs.crosscheck.erratum import typo

ERRATA = (
    typo(
        "T3",
        "Three definitions in the overview of the structural algorithm",
        "4.1",
        place="Section 4.1, before the example",
        printed=r"(a) $M_{j+1} = e^{\beta H^{S_{j+1}}} e^{-\beta H^{S_j}}$. "
        r"(b) $\Gamma_j \in \mathcal{M}$. (c) Pinnable and pinned sites have $i \notin S_j^c$.",
        repair=r"(a) $M_{j+1} = e^{\beta H^{S_{j+1}}/2} e^{-\beta H^{S_j}/2}$. (b) $\Gamma_j$ is "
        r"zero or a Hermitian element of $\mathcal{M}^*$. (c) $i \in S_j^c$, both times.",
    ),
    typo(
        "T4",
        "Four formulas in the worked example of the structural algorithm",
        "4.1",
        place="Section 4.1, the example",
        printed=r"(a) $I + \alpha_1 \Gamma_1 = (I + \beta_1 \Lambda_1) (I + \alpha_0 \Gamma_0) "
        r"(I + \beta_2 \Lambda_2) \sigma_0$. (b) The last of the seven terms has $c_6$ and "
        r"$\Gamma_j$. (c) Pinning sets $\Gamma_1$ to $\pm \Gamma_1$. "
        r"(d) $(I + \alpha_{2n-1}) \Gamma_{2n-1}$.",
        repair=r"(a) No $\sigma_0$. (b) $c_7$ and $\Gamma_0$. (c) $\pm \Gamma_1^-$. "
        r"(d) $(I + \alpha_{2n-1} \Gamma_{2n-1})$, both times.",
    ),
    typo(
        "T5",
        "Dropped symbols in the proof of Lemma 4.7",
        "4.7",
        place="Proof of Lemma 4.7",
        printed=r"(a) $\sigma_{2n} = e^{-\beta H}$. (b) $I + \Gamma_{j+1}^{(d)}$. "
        r"(c) $\Lambda_1 \Gamma \Lambda_2$. (d) $\alpha_{j+1}^{(e)} \Gamma_j^{(e)}$.",
        repair=r"(a) $\mathbb{E}[\sigma_{2n}] = e^{-\beta H}$. "
        r"(b) $I + \alpha_{j+1}^{(d)} \Gamma_{j+1}^{(d)}$, both times. "
        r"(c) $\Lambda_1 \Gamma_j \Lambda_2$. (d) $\alpha_{j+1}^{(e)} \Gamma_{j+1}^{(e)}$.",
    ),
    typo(
        "T6",
        "A complement and an exponent in the proof of Lemma 4.8",
        "4.8",
        place="Proof of Lemma 4.8, update (i) and the last display",
        printed=r"(a) $i \in T_j \cap S_j^c$. (b) The exponent "
        r"$|T_j| - b_j - 1 + \mathcal{R}(t_1 + t_2)$.",
        repair=r"(a) $i \in T_j \cap S_j$. (b) $|T_j| - b_j + \mathcal{R}(t_1 + t_2)$.",
        reason="With the extra $-1$ the last inequality is still true, but only because supports "
        "have even size, which that step does not mention.",
    ),
)
