"""Tours, which are slide shows of the app's screens. The built-in one is in `chapters`.

Each slide is called a beat. `beats` reads them, and `source` keeps them in step with their file.
`player` puts them on the screen, with their words in `caption`. `dialogs` choose and edit a tour,
with the `descriptions` of its screens, and `handout` writes it as a worksheet. `capture` fits the
user's screen to a beat.
"""
