"""This package finds files on disk: those that come with relcore, and a user's own."""
