"""The table of terms, for the Table panel and the `table` command. Start at `columns`.

`results` and `short` load no FLINT, so that a short table appears at once.
"""
