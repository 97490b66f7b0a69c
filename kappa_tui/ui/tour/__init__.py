"""Tours, which are slide shows of the app's screens. The built-in one is in `chapters`.

Each slide is called a beat. `beats` reads them, `caption` shows their words in the app, and
`handout` writes them as a worksheet.
"""
