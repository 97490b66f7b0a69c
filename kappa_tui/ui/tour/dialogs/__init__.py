"""The dialogs in which a tour is chosen and edited.

beat_list   the beats of the open tour, with a key for each thing that can be done to them
beat        the words of one beat
switches    the tick boxes that adjust its screen
chapters    the built-in chapters
files       opening a tour, copying it, and writing its handout
rows        the list that these share
"""
