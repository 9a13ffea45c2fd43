"""Gathers what can be found about each quantity, without sight of the printed figure."""
