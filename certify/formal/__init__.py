"""The Coq sources, and what turns a certificate into a folder that Coq builds. No Python here is trusted."""
