import pytest
from hypothesis import given
from hypothesis import strategies as st

from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.ui.widgets.row_window import RowWindow

INITIAL = range(3)


@pytest.mark.parametrize(
    ("cursor", "lines"),
    [
        (0, range(-2, 8)),
        (5, range(10)),
        (16, [0, 1, 2, None, 13, 14, 15, 16, 17, 18]),
        (100, range(95, 105)),
        (-20, range(-25, -15)),
    ],
)
def test_a_window_opens_on_the_initial_values_if_they_are_near(cursor, lines):
    assert RowWindow.opened(cursor, 10, INITIAL).following(cursor).lines == list(lines)


@pytest.mark.parametrize(("cursor", "top"), [(107, 100), (108, 101), (101, 99), (500, 495)])
def test_a_step_scrolls_no_more_than_it_must_and_a_jump_centres(cursor, top):
    assert RowWindow(100, 10).following(cursor).top == top


@pytest.mark.parametrize(("cursor", "pinned"), [(13, INITIAL), (12, range(0)), (17, range(0))])
def test_pinned_rows_go_when_the_window_scrolls_or_the_cursor_reaches_them(cursor, pinned):
    assert RowWindow.opened(16, 10, INITIAL).following(cursor).pinned == pinned


def test_a_window_stops_at_the_furthest_indices():
    assert RowWindow(0, 10).following(MAX_INDEX).rows[-1] == MAX_INDEX
    assert RowWindow(0, 10).following(-MAX_INDEX).rows[0] == -MAX_INDEX


@given(st.integers(1, 40), st.lists(st.integers(-20, 70), min_size=1, max_size=8))
def test_the_cursor_is_always_on_its_line(height, cursors):
    window = RowWindow.opened(cursors[0], height, INITIAL)
    for cursor in cursors:
        window = window.following(cursor)
        assert len(window.lines) == height
        assert window.lines[cursor - window.top] == cursor
        assert set(window.lines) <= {None, *window.around(0)}
