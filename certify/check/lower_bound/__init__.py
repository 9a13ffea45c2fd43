"""The kind `lower-bound`: a guarantee with one entry for each capacity."""
