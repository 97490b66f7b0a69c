"""What the parser does with a notation that has many spellings, or more than one meaning.

calls        builds a call in one form, whichever algebra system's notation it is in
languages    gives remainders, rounding and roots the meaning that the text's language has
dots         writes out the items that dots stand for, as in 1 + x + … + x^9
open_dots    reads dots with a varying number of items, as in 1 + 2 + … + n, as a sum
late_labels  moves a label such as "are the initial values" before its numbers
ambiguities  notes or refuses notation that has two meanings
leniency     takes such notation as it once was, in a stored file
"""
