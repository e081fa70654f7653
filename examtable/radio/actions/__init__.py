"""What a user can do with a network: the public functions, and `PlanReview`."""
