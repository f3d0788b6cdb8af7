"""What the two acceptance notebooks share."""
