"""Speed figures. Each public module here has ``measure()``, which yields `Result` rows."""
