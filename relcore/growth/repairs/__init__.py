"""Is it getting better or worse? The power law of Crow and MIL-HDBK-189, for systems that fail and are repaired."""
