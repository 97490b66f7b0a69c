"""About the least that a Textual app with a field and a table can do: the unit of UI timings."""

from textual.app import App
from textual.widgets import DataTable, Footer, Input

ROWS = 200


class Baseline(App):
    AUTO_FOCUS = "#rows"

    def compose(self):
        table = DataTable(id="rows", cursor_type="row")
        table.add_columns("n", "square", "cube", "ready")
        for n in range(ROWS):
            table.add_row(n, n * n, n * n * n, "")
        yield from (Input(value="0, 1, 2"), table, Footer())


if __name__ == "__main__":
    Baseline().run()
