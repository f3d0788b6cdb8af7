"""Files on disk: those that come with relcore, and the text of a user's own."""
