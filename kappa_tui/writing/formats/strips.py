"""A tiled strip as a line of text, with one character for each cell."""

from string import ascii_lowercase

from kappa_tui.engine.reports.tilings.short_strips import Tile, Tiling
from kappa_tui.writing.formats.charset import is_ascii_only
from kappa_tui.writing.formats.lines import Line, Role


def kind_letter(tile: Tile) -> str:
    """Return the letter that tells a tile from others of its length, or "" if there are none."""
    return "" if tile.kind is None else ascii_lowercase[tile.kind]


def _tile_text(tile: Tile) -> str:
    square, start, middle, end = "#[=]" if is_ascii_only() else "▪╺━╸"
    shape = square if tile.length == 1 else start + middle * (tile.length - 2) + end
    letter = kind_letter(tile)
    return letter + shape[len(letter) :]


def strip_line(tiling: Tiling, cut: int | None = None) -> Line:
    """Draw a tiling, with a mark after `cut` cells if that is given.

    >>> str(strip_line((Tile(1), Tile(3), Tile(2, kind=1)), cut=2))
    '▪╺│━╸b╸'
    """
    cells = [
        (character, Role.D if tile.length > 1 else Role.PLAIN)
        for tile in tiling
        for character in _tile_text(tile)
    ]
    if cut is not None:
        cells.insert(cut, ("│", Role.HEADING))
    return Line(*cells)
