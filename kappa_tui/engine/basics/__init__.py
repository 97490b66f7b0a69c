"""What every other folder uses: errors, limits, exact numbers, progress and costs."""
