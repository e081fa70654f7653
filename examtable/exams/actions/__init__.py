"""What a user can do with a term: the public functions, and `Review`."""
