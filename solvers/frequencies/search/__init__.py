"""The searches for a plan.

`feasibility` finds a valid one. Each objective then has a search: `ordering` and `lowest_span`,
`fewest_channels`, or `interference`. Each is an island that `team` runs on every worker, and all tuning is in
`params`.
"""
