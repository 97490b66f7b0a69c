"""Editing a tour keeps what its author wrote by hand."""

import random
from dataclasses import replace

import pytest

from kappa_tui.engine import KappaError
from kappa_tui.storage import tour_edits, tours
from kappa_tui.storage.files import Draft
from kappa_tui.storage.tours import Entry

TABLES = '''\
# The whole lecture
version = 1

# Above one
[[beat]] # Beside one
title = 'One'  # Its title
caption = """
Two lines, and
[[beat]]
# no comment"""
# Below one

# Part two

# Above two
[[ "beat" ]]
  title = "Two"

[[beat]]
title = "Three"

# The end
'''
INLINE = """\
beat = [ # All of them
  # Above one
  { title = 'One', caption = '''a }
# no comment''' }, # Beside one
  {title = "Two"}  # Beside two
  , {title = "Three"}]
version = 1
"""
FORMS = {
    "tables": TABLES,
    "inline": INLINE,
    "one line": "version=1\nbeat=[{title='One'},{},{title='[['}]",
    "tight": "version=1\n[[beat]]\n# A\n[[beat]]#B\n[[beat]]\ntitle='''it's'''",
    "none": "version = 1\nbeat = [] # Later\n",
}


@pytest.fixture
def file(tmp_path):
    file = tmp_path / "tour.toml"
    file.write_text(TABLES)
    return file


def entry(file, place):
    return tours.load(str(file))[place]


def test_an_edit_changes_only_its_own_words(file):
    old = entry(file, 0)
    new = replace(old, title="Uno", caption=old.caption.replace("Two", "Three"))
    tour_edits.update(str(file), 0, old, new)
    assert file.read_text() == TABLES.replace("One", "Uno").replace("Two lines", "Three lines")


def test_a_beat_moves_with_the_comments_that_touch_it(file):
    tour_edits.move(str(file), 0, entry(file, 0), 1)
    one = TABLES[TABLES.index("# Above one") : TABLES.index("\n# Part two")]
    two = '# Above two\n[[ "beat" ]]\n  title = "Two"\n'
    assert f"version = 1\n\n{two}\n# Part two\n\n{one}\n[[beat]]" in file.read_text()
    tour_edits.move(str(file), 1, entry(file, 1), -1)
    assert file.read_text() == TABLES


def test_an_inline_beat_moves_with_its_comments(file):
    file.write_text(INLINE)
    tour_edits.move(str(file), 1, entry(file, 1), -1)
    assert '# All of them\n  {title = "Two"},  # Beside two\n  # Above one\n' in file.read_text()


def test_a_deleted_beat_leaves_its_comments_and_can_be_brought_back(file):
    revision = tour_edits.delete(str(file), 0, entry(file, 0))
    comments = "# Above one\n# Beside one\n# Its title\n# Below one\n"
    assert f"1\n\n# From the deleted beat 'One':\n{comments}\n# Part two" in file.read_text()
    tour_edits.undo(str(file), revision)
    assert file.read_text() == TABLES


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("newline", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8"), ("\r\n", "utf-16-be")]
)
def test_any_edits_keep_the_comments_and_the_form(file, form, newline, encoding):
    name, chance = str(file), random.Random(form + newline + encoding)
    mark = "\ufeff" if newline == "\r\n" else ""
    file.write_bytes((mark + FORMS[form].replace("\n", newline)).encode(encoding))
    comments = [
        "#" + line.split("#")[1]
        for line in FORMS[form].splitlines()
        if "#" in line and "no comment" not in line
    ]
    words = ["", "it's", "'''", 'a "b"', '"""', "\\δ", "a\nb\n", "\nb", "x'", "# } ] [["]
    expected = tours.load(name)
    for _ in range(25):
        kind = chance.choice(["append", "update", "update", "move", "delete"])
        place = chance.randrange(len(expected) or 1)
        if kind == "append" or not expected:
            expected.append(Entry(caption=chance.choice(words).replace("\n", "")))
            tour_edits.append(name, expected[-1])
        elif kind == "update":
            new = Entry(*chance.choices(words, k=3))
            tour_edits.update(name, place, expected[place], new)
            expected[place] = new
        elif kind == "delete":
            tour_edits.delete(name, place, expected.pop(place))
        elif place > 0:
            tour_edits.move(name, place, expected[place], -1)
            expected.insert(place - 1, expected.pop(place))
        text = file.read_bytes().decode(encoding)
        assert tours.load(name) == expected
        assert [comment for comment in comments if comment not in text] == []
        assert text.startswith(mark)
        assert text.count("\n") == text.count(newline)


def test_an_edit_joins_a_change_on_disk_to_another_beat(file):
    seen = entry(file, 2)
    file.write_text(TABLES.replace("# Part two", "[[beat]]\ntitle = 'By hand'"))
    tour_edits.update(str(file), 2, seen, Entry("Last"))
    assert [each.title for each in tours.load(str(file))] == ["One", "By hand", "Two", "Last"]


def test_a_change_on_disk_is_never_overwritten(file, monkeypatch):
    name, seen = str(file), entry(file, 2)
    revision = tour_edits.move(name, 2, seen, -1)
    by_hand = TABLES.replace("Three", "Mine")
    file.write_text(by_hand)
    with pytest.raises(tour_edits.ChangedError):
        tour_edits.delete(name, 2, seen)
    with pytest.raises(tour_edits.ChangedError):
        tour_edits.undo(name, revision)
    with pytest.raises(KappaError, match="exists already"):
        tour_edits.create(name, b"version = 1")
    assert file.read_text() == by_hand

    opened = Draft.opened
    monkeypatch.setattr(Draft, "opened", lambda draft: (file.write_text(TABLES), opened(draft))[1])
    with pytest.raises(tour_edits.ChangedError):
        tour_edits.append(name, Entry())
    assert file.read_text() == TABLES


def test_a_comment_under_a_beat_stays_with_it_among_beats_that_touch(tmp_path):
    file, one = tmp_path / "tour.toml", Entry("One")
    file.write_text("version = 1\n[[beat]]\ntitle = 'One'\n# Under one\n\n[[beat]]\n[[beat]]\n")
    for place in (0, 1):
        tour_edits.move(str(file), place, one, 1)
    assert file.read_text().endswith("title = 'One'\n# Under one\n")
