"""Runs engine calls in worker processes: progress, cancelling and limits."""
