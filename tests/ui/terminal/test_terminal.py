"""The real app, in a real pseudo-terminal."""

import re

import pytest

from tests.terminal import APP, CTRL_C, DOWN, END, ENTER, ESCAPE, Terminal, kill_all, survivors


@pytest.mark.parametrize("key", ["q", CTRL_C])
def test_four_panels_open_and_quitting_leaves_nothing(key):
    with Terminal(APP, 140, 42) as terminal:
        terminal.expect(lambda text: text.count("✓ agrees") == 3 and "step 1 of 5" in text)
        terminal.send(DOWN)
        terminal.expect("148 = 466")
        workers = terminal.descendants()
        terminal.send(key)
        assert terminal.exit_status() == 0
        assert b"\x1b[?1049l" in terminal.raw
        assert survivors(workers) == []


def test_quitting_while_workers_start_and_stop_prints_nothing():
    with Terminal([*APP, "-N", "2"]) as terminal:
        terminal.expect("987")
        terminal.send("234561q")
        assert terminal.exit_status() == 0
        after_the_app = terminal.raw.rpartition(b"\x1b[?1049l")[2]
        assert re.sub(rb"\x1b\[\?\d+[hl]", b"", after_the_app) == b""


def test_the_app_outlives_all_its_other_processes():
    with Terminal([*APP, "--view", "compare"]) as terminal:
        terminal.expect(lambda text: text.count("✓ agrees") == 3)
        others = terminal.descendants()
        kill_all(others)
        survivors(others)
        terminal.send("5")
        terminal.expect("irreducible")


def test_keys_that_arrive_in_one_packet_keep_their_order():
    with Terminal([*APP, "-N", "2"]) as terminal:
        terminal.expect("Table")
        terminal.send(f"g139\x7f\x7f2{ENTER}jj+a2,1{ENTER}k2")
        terminal.expect(lambda text: "Lucas numbers" in text and "step 1 of 6   13 =" in text)
        terminal.send(END)
        terminal.expect(lambda text: "a₁₃" in text and "= 521" in text)
        terminal.send(f"a{ESCAPE}jm{ESCAPE}1")
        terminal.expect("322 = 843")


def test_a_long_notice_at_the_start_is_shown_whole():
    with Terminal([*APP, "--rule", "a(0) = 2, a(n) = n*a(n-1) + 1"]) as terminal:
        terminal.expect("coefficient that depends on n.")
