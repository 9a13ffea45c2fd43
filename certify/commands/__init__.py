"""The functions of the API, a module for each."""
