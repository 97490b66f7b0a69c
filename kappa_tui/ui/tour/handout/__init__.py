"""Writes a tour as a worksheet. This runs in a worker.

Each slide of the tour, called a beat, gets a section with its caption and what its screen shows. A
beat whose answers are hidden is a question, and has a second section in the answer key.

Start at `document`, which puts the `sections` together. `table`, `steps`, `claims` and `panels`
write the parts of a screen, and record the `facts` that they print. From those, `spoilers` finds
the answers that the worksheet gives away. `saving` writes the file when the app asks for it.
"""

from kappa_tui.ui.tour.handout.document import handout

__all__ = ["handout"]
