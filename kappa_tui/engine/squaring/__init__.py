"""The κ method. Start at `algorithm`, which is the paper's; `choice` says when each path runs."""
