"""Reads Excel and OpenDocument workbooks. Start at `sheets`.

The values come from the library calamine, which has three shortcomings. It reports a cell that
holds an error as empty or as 0, it does not tell a formula with no stored value from an empty cell,
and it allocates the whole rectangle around a sheet's cells.

So each sheet is first walked by the module for its format: `ooxml` (xlsx and xlsb), `ods` or `xls`.
That gives a `survey`, which has the sheet's extent and the places of such cells.
"""
