import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from kappa_tui.engine import KappaError, Recurrence
from kappa_tui.engine.sequences.definitions import defined
from kappa_tui.storage import last_screen, saved_presets
from kappa_tui.storage.files import replacing
from kappa_tui.storage.last_screen import LastScreen

# Files as format 1 wrote them. They must open in every later release, so these never change.
SEQUENCE_1 = (
    '"coeffs": ["2", "-1"], "alpha": ["1/2", "3"], "offset": "-4", "product": false, "n": "99"'
)
RESUME_1 = f'{{"version": 1, {SEQUENCE_1}, "mod": "7", "view": "roots"}}'
PRESETS_1 = f'{{"version": 1, "presets": [{{"name": "Mine", {SEQUENCE_1}, "later": 1}}]}}'
SEQUENCE = defined(Recurrence([2, -1], [Fraction(1, 2), 3], -4))


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def test_format_1_opens():
    put(last_screen.path(), RESUME_1)
    put(saved_presets.path(), PRESETS_1)
    assert last_screen.load() == LastScreen(SEQUENCE, 99, 7, "roots")
    assert (saved_presets.find("mine").definition, saved_presets.find("mine").n) == (SEQUENCE, 99)


def test_huge_numbers_survive():
    screen = LastScreen(
        defined(Recurrence([1, 1], [10**5000, 2], product=True)), -(10**1000), 10**5000 + 1, "table"
    )
    last_screen.save(screen)
    assert last_screen.load() == screen


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1}', "damaged"),
        ('{"version": 99}', "newer"),
    ],
)
def test_a_file_that_is_not_understood_is_kept_and_reported(text, message):
    for store, save in (
        (last_screen, lambda: last_screen.save(LastScreen(SEQUENCE, 1, None, "table"))),
        (saved_presets, lambda: saved_presets.save("new", SEQUENCE, 1)),
    ):
        put(store.path(), text)
        with pytest.raises(KappaError, match=message):
            save()
        assert store.path().read_text() == text
    assert saved_presets.find("lucas").oeis == "A000032"


def test_saving_keeps_the_other_entries_whole():
    put(saved_presets.path(), PRESETS_1)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda k: saved_presets.save(f"copy {k}", SEQUENCE, k), range(12)))
    assert len(saved_presets.load()) == 13
    assert json.loads(saved_presets.path().read_text())["presets"][0]["later"] == 1


@pytest.mark.parametrize("name", ["", "A45", "Fibonacci", "x\x1b[2J", "x" * 41])
def test_unusable_names_are_refused(name):
    with pytest.raises(KappaError, match="name"):
        saved_presets.save(name, SEQUENCE, 1)


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "terms").write_text("old")
    monkeypatch.setattr("os.fsync", no_space)
    with pytest.raises(KappaError, match="No space left"), replacing(path) as stream:
        stream.write("new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("terms", "old")]
