"""Is it getting better or worse? The power law of Crow and MIL-HDBK-189 answers for systems that are repaired."""
