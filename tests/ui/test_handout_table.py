from kappa_tui.ui.screens import read_screen
from kappa_tui.ui.tour.beats import Beat
from kappa_tui.ui.tour.handout import handout


def written(options, as_latex=False):
    return "".join(handout([Beat("Table", "Look.", *read_screen(options))], as_latex))


def test_a_handout_says_which_column_it_leaves_out_and_why():
    options = "--mod 4 --column 'a(n)/2^n + 1/2' --column 'a(n)^2'"
    for as_latex in (False, True):
        text = " ".join(written(options, as_latex).split())
        assert text.count("is left out") == 1
        assert "has no inverse" in text
    assert "The column a(n)/2^n + 1/2 is left out" in written(options)


def test_a_plain_handout_aligns_decimals_on_their_point():
    lines = written("-n 5 --column 'a(n+1)/a(n)'").splitlines()
    points = [line.index(".") for line in lines if line.endswith(("1.5", "667", "1.4"))]
    assert points == points[:1] * 3
