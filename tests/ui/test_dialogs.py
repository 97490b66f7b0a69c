"""The manual's tabs, and what the ask line says that it read."""

from kappa_tui.ui.dialogs import help
from kappa_tui.ui.widgets.painter import Links
from tests.ui.driving import SMALL, opened, sees, until


async def test_the_open_pages_tab_is_in_view_however_many_there_are(monkeypatch):
    monkeypatch.setattr(help, "PAGES", tuple(f"chapter{k:02}" for k in range(12)))
    monkeypatch.setattr(help, "page_text", lambda name: "Text")
    async with opened(SMALL) as (pilot, _):
        await pilot.press("question_mark")
        await sees(pilot, pilot.app.screen, "Chapter00")
        tabs = pilot.app.screen.query_one(Links)
        for name in help.PAGES:
            pilot.app.screen.action_open(name)
            assert name.title() in tabs.text
            assert len(tabs.text) <= tabs.size.width
        assert tabs.text.startswith("←")


async def test_the_manual_loses_no_text(monkeypatch):
    table = f"| File | Kind |\n|---|---|\n| {'folder/' * 12}end | text |"
    page = f"Press `[` for [letters](input.md).\n\n{table}"
    monkeypatch.setattr(help, "page_text", lambda name: page)
    async with opened(SMALL) as (pilot, _):
        await pilot.press("question_mark")
        await sees(pilot, pilot.app.screen, "Input")
        body = pilot.app.screen.query_one("VerticalScroll Static")

        def drawn():
            return "".join(line.text for line in body.render_lines(body.size.region))

        await until(pilot, lambda: "Kind" in drawn())
        assert "Press [ for letters (under Input)." in drawn()
        assert "end" in drawn()


async def test_a_guess_says_what_it_read(tmp_path):
    (file := tmp_path / "terms").write_text("Powers\n3 1\n4 2\n5 4\n6 8\n")
    async with opened(SMALL) as (pilot, _):
        await pilot.press("f")
        pilot.app.screen.field.value = str(file)
        await sees(pilot, pilot.app.screen, "Read 4 terms, from n = 3. Skipped line 1.")
