"""Turns a text into the list of tokens that the parser reads. Start at `tokens`.

tokens          splits the text into numbers, names and signs
commas          joins numbers such as 1,000, where the comma can have no other meaning
preprocessing   puts in what the writer left implicit, such as the subscript of Fn
latex           puts forms such as L^2_n in the usual order
keywords        lists the punctuation and the words that stand between items
"""
