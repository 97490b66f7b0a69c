"""The ask line: one field that takes a name, terms, a definition, a claim, an index or a value.

Whatever is typed is turned into `offers`: the things that enter could do, each with its answer.

    dialog      the field, the list of offers, and the details of the chosen one
    meanings    decides what a text may mean, and in which order to offer that; runs in a worker
    sequences   the offers that open or change a sequence
    questions   the offers that answer a question about the present sequence
    words       the offers for a preset's name or an everyday word, which need no worker
    first_terms the rule and the first terms of a sequence that is on offer
    offer_list  the list of offers under the field
    examples    what an empty line suggests
    completion  finishes a name
    recall      the earlier lines
"""
