"""Runs engine calls in worker processes, with progress, cancellation and limits.

`events` defines jobs and their replies. `serving` is the inside of a worker, `worker` controls one
from the parent, and `lane` adds a thread so that the app never waits. `starting`, `memory`,
`cleanup` and `crash_diagnosis` look after the processes, and `text_output` delivers a long text.
The functions that run as jobs are in `tasks`.
"""
