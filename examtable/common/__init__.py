"""What the searches and reviews of every problem share."""
