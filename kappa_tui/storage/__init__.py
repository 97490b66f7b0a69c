"""What is kept on disk: the last screen, saved presets, tours and settings.

last_screen, saved_presets   JSON files that the program writes, by way of `records`
tours, config                TOML files that people edit; `encodings` decodes a tour
tour_edits                   changes a tour, by way of `tour_text`, and keeps what people wrote
folders                      where the files are
files                        writing a file whole or not at all, and locking it
"""
