"""What the Plots panel can show, with a module for each plot.

A plot is a `PlotKind`, listed in `catalogue`. Nothing here is a widget, because a worker uses the
same descriptions to write a handout.
"""
