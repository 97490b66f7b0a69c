"""The table of n, a, κ, D and the user's columns, on screen and as a file.

a, κ and D are the built-in columns. A user's column is an expression, such as a(n+1)/a(n).

- In the app, `widths` measures the columns, `screen` lays out the table, and `cursor_line` writes
  the line under it.
- For a file or a command, a `request` says which rows are wanted. `export` turns it into a
  `text.TableText`, and one of the `formats` writes that. `short` does the same without a worker,
  for a few short rows.
- Both use `cells` to write a value in short, `decimal_point` to align decimals, and `remarks` to
  say what was proved about a column.
- `direct` writes the cells of a column with no rule, and `iterated` the table of a rule that is
  not linear.
"""
