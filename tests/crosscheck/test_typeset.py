import pytest

from fermigibbs.crosscheck import typeset


@pytest.mark.parametrize(
    ("tex", "line"),
    [
        (r"e^{-\beta H^S/2} M_i^\dagger", "e^(-βH^S/2) M_i†"),
        (r"\frac{a+b}{2c} \le x_{j+1}^2", "(a + b)/(2c) ≤ x_(j+1)²"),
        (r"\mathrm{tr}(\sigma)/2^n", "tr(σ)/2^n"),  # noqa: RUF001
        (r"\binom{2n}{q}", "(2n choose q)"),
    ],
)
def test_the_terminal_keeps_the_grouping(tex, line):
    assert typeset.plain(f"So ${tex}$.") == f"So {line}."


def test_words_stay_words_in_every_form():
    text = "a <b> & c_d 5% *: $a<b$"
    assert typeset.html(text).startswith("a &lt;b&gt; &amp; c_d 5% *: <math")
    assert typeset.markdown(text) == r"a \<b> & c_d 5% \*: $`a<b`$"
    assert typeset.latex(text) == r"a <b> \& c\_d 5\% *: $a<b$"
