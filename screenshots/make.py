"""Remakes the pictures in this folder from the real app: `python -m screenshots.make`.

It needs the `dev` extra and the DejaVu Sans Mono font.
"""

import shlex
import tempfile
from functools import cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from tests.terminal import APP, END, Terminal

RIGHT = "\x1b[C"
FOLDER = Path(__file__).parent
WIDE, SMALL = (140, 42), (80, 24)
CELL_WIDTH, CELL_HEIGHT, FONT_SIZE = 12, 23, 20
SCENES = {
    "explorer": (WIDE, "", "  "),
    "far": (WIDE, "-n 10^100+3", END),
    "roots": (WIDE, "-N 11 --view roots", ""),
    "formulas": (WIDE, "--view formulas --preset pell --theme light", ""),
    "columns": (SMALL, "--column a(n+1)/a(n) --column sum(a(k),k=0..n)", ""),
    "tour": (SMALL, "tour --theme high-contrast", RIGHT * 9),
}


@cache
def font(character, bold):
    if "\u2800" <= character <= "\u28ff":  # Braille, for plots, which the monospaced face lacks.
        return ImageFont.truetype("DejaVuSans.ttf", FONT_SIZE)
    return ImageFont.truetype(f"DejaVuSansMono{'-Bold' * bold}.ttf", FONT_SIZE)


def colour(name):
    return "#808080" if name == "default" else f"#{name}"


def picture(screen):
    image = Image.new("RGB", (screen.columns * CELL_WIDTH, screen.lines * CELL_HEIGHT))
    pen = ImageDraw.Draw(image)
    cells = [
        (x * CELL_WIDTH, y * CELL_HEIGHT, screen.buffer[y][x])
        for y in range(screen.lines)
        for x in range(screen.columns)
    ]
    for x, y, cell in cells:
        ground = colour(cell.fg if cell.reverse else cell.bg)
        pen.rectangle((x, y, x + CELL_WIDTH, y + CELL_HEIGHT), fill=ground)
    for x, y, cell in cells:
        ink = colour(cell.bg if cell.reverse else cell.fg)
        pen.text((x, y), cell.data, fill=ink, font=font(cell.data, cell.bold))
    return image.quantize(128, dither=Image.Dither.NONE)


def frames(size, arguments, bursts):
    """Yield a picture of the app after each burst of keys."""
    with (
        tempfile.TemporaryDirectory() as home,
        Terminal(
            [*APP, *shlex.split(arguments)],
            *size,
            COLORTERM="truecolor",
            HOME=home,
            XDG_CONFIG_HOME=home,
            XDG_DATA_HOME=home,
            XDG_STATE_HOME=home,
        ) as app,
    ):
        app.expect("Sequence")
        app.rest(1)
        for keys in bursts:
            app.send(keys)
            app.rest(1.5)
            yield picture(app.screen)


def main():
    for name, (size, arguments, keys) in SCENES.items():
        (image,) = frames(size, arguments, [keys])
        image.save(FOLDER / f"{name}.png", optimize=True)
    first, *rest = frames(SMALL, "--preset ex1 --view steps", ["", *" " * 7])
    first.save(FOLDER / "squaring.gif", save_all=True, append_images=rest, duration=1600, loop=0)


if __name__ == "__main__":
    main()
