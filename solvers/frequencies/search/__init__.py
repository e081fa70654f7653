"""The searches for a plan. Each is an island that `team` runs on every worker."""
