"""Sphinx extensions for the book's site."""
