"""The report of `compare`, in which several methods race to compute the same term.

The engine gives an `Attempt` for each method: its value, its time or an estimate of that, and what
it did. `race` lays out the whole report. `method_rows` describes one attempt, `floor_formula` shows
that method's working, and `outcome` names the winner. `overtaking` compares κ with iteration at
other n, and `savings` with the matrix at other N. `methods` has their titles, and the JSON.
"""
