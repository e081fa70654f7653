"""Frequency plans, arranged as `exams` is.

The folder cannot be called `frequencies`: importing it would hide the public function of that name.
"""
