"""The kind `system`: enclosures of one system's best revenues."""
