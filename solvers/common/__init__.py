"""What every search shares: budget, status, progress, workers and kernel building blocks."""
