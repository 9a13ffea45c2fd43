"""The kind `block-refutation`: a target fails at every capacity of a range."""
