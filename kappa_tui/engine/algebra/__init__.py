"""C-finite sequences, and the operations under which they are closed.

Start at `cfinite`, which has the type, and `closure`, which has sums, products and subsequences.
Each operation derives an annihilator for its result from those of its operands, by a lemma that its
docstring states. No rule ever rests on a guess from terms. The folders are:

    summation    sums over k whose limits move with n
    varying      linear rules whose coefficients repeat, or that use all earlier terms
    reals        the roots of any polynomial, and the signs and roundings that need a dominant term
    convergence  limits and infinite sums
    letters      rational functions of letters that have no value, and equations in them

`CFiniteSequence` defines these words in full, and every module here uses them:

- `valid_from`: the index from which the terms exist and obey the rule. None stands for everywhere.
- `start`: the index from which the user wants terms. It only says where to work.
- `regular_from`: the later of those two. The terms that obey the rule are called regular.
- divisor: a sequence that the expression divides by. An index at which one is 0 is a gap.
- filler: the value that stands at a gap, so that the rule runs on through it.

`spend` charges work to the budget of `basics/work_budget.py`. Its arguments are rough costs, and
change no value. An error's message continues a sentence that begins with the user's expression.
"""
