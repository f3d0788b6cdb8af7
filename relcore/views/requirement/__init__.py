"""What the notebook ``requirement`` shows."""
