from concurrent.futures import ThreadPoolExecutor

import pytest
from filelock import FileLock

from kappa_tui.engine import KappaError
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.storage import files, last_screen, saved_presets, tour_edits, tours
from kappa_tui.storage.encodings import EncodingError


def tour(caption, encoding="utf-8"):
    return f'version = 1\n[[beat]]\ncaption = "{caption}"\n'.encode(encoding)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "tour.toml"


def captions(file, notes):
    return [entry.caption for entry in tours.load(str(file), notes.append)]


@pytest.mark.parametrize(
    ("data", "line"),
    [
        (tour("κ and δ") + b"# caf\xe9\n", 4),
        (b"\xef\xbb\xbf" + tour("κ") + b"\n# \xe9\n", 5),
        (tour("Числа", "cp1251"), 3),
        (tour("Månsson", "cp1252"), 3),
        (tour("κ", "utf-16-le"), 1),
        (tour("κ", "utf-16") + b"#", 4),
    ],
    ids=["stray byte", "after a mark", "cp1251", "cp1252", "unmarked UTF-16", "cut UTF-16"],
)
def test_text_whose_encoding_is_uncertain_is_never_rewritten(file, data, line):
    file.write_bytes(data)
    with pytest.raises(EncodingError, match=f"line {line}, .* as UTF-8") as caught:
        tour_edits.append(str(file), tours.Entry())
    assert (caught.value.line, file.read_bytes()) == (line, data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_a_declared_encoding_keeps_its_words_when_a_beat_is_added(file, encoding):
    file.write_bytes(tour("Числа κ", encoding))
    tour_edits.append(str(file), tours.Entry(caption="Erdős"))
    notes = []
    assert (captions(file, notes), notes) == (["Числа κ", "Erdős"], [])


@pytest.mark.parametrize(
    "data",
    [tour("κ") + b"# caf\xe9\n", tour("κ") + "# Числа\n".encode("cp1251"), tour("κ", "utf-16-be")],
    ids=["stray byte", "cp1251 comment", "unmarked UTF-16"],
)
def test_a_tour_plays_if_its_words_are_not_in_doubt(file, data):
    file.write_bytes(data)
    notes = []
    assert (captions(file, notes), notes) == (["κ"], [])


def test_western_text_plays_with_a_note(run, file):
    file.write_bytes(tour("Månsson’s “équação”", "cp1252"))
    result = run(f"tour {file} -o {file}.txt")
    assert "line 3, is not UTF-8, so the file is read as Windows-1252" in result.err
    assert "Månsson’s “équação”" in file.with_suffix(".toml.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "data",
    [
        tour("Числа Фибоначчи", "cp1251"),
        tour("Да", "cp1251"),
        tour("Αριθμοί", "cp1253"),
        tour("表の数", "cp932"),
        tour("κ caf@").replace(b"@", b"\xe9"),
    ],
    ids=["Russian", "short Russian", "Greek", "Japanese", "mixed"],
)
def test_words_that_would_be_garbled_give_no_handout(run, file, data):
    file.write_bytes(data)
    result = run(f"tour {file} -o {file}.tex")
    assert (result.status, "line 3, is not UTF-8" in result.err) == (2, True)
    assert not file.with_suffix(".toml.tex").exists()


@pytest.mark.parametrize(
    ("store", "save"),
    [
        (saved_presets, lambda: saved_presets.save("mine", DEFAULT.definition, 5, replace=True)),
        (
            last_screen,
            lambda: last_screen.save(last_screen.LastScreen(DEFAULT.definition, 5, None, "table")),
        ),
    ],
    ids=["presets", "last screen"],
)
def test_the_other_stored_files_are_kept_if_they_have_a_stray_byte(store, save):
    save()
    data = store.path().read_bytes().replace(b"{", b'{"remark": "caf\xe9",', 1)
    store.path().write_bytes(data)
    with pytest.raises(KappaError, match="kept as it is"):
        save()
    assert store.path().read_bytes() == data


def test_writers_take_turns_even_if_one_uses_a_link(file, tmp_path):
    link = tmp_path / "link.toml"
    link.symlink_to(file)

    def add(number):
        entry = tours.Entry(caption=str(number))
        return tour_edits.append(str(link if number % 2 else file), entry).place + 1

    with ThreadPoolExecutor(4) as writers:
        places = list(writers.map(add, range(24)))
    written = captions(file, [])
    assert [written[place - 1] for place in places] == list(map(str, range(24)))


def test_a_lock_that_is_never_released_is_reported(file, monkeypatch):
    monkeypatch.setattr(files, "_LOCK_SECONDS", 0)
    with FileLock(file.with_name(".tour.toml.lock")), ThreadPoolExecutor(1) as writer:
        error = writer.submit(tour_edits.append, str(file), tours.Entry()).exception()
    assert "another kappa-tui is still writing" in str(error)
    assert not file.exists()


def test_a_mistyped_folder_is_not_created(tmp_path):
    with pytest.raises(KappaError, match="No such file or directory"):
        tour_edits.append(str(tmp_path / "lectrues" / "tour.toml"), tours.Entry())
    assert not list(tmp_path.iterdir())
