"""A writer for each certificate kind, which turns the numbers of a certificate into Coq source."""
