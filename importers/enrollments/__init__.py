"""Finds the enrollments in whatever shape they come.

Each layout offers its readings of a sample of a sheet, and says how well the headers and the shape fit. Then
`scoring` weighs what the students and exams look like. The best reading is made of the whole sheet, unless
another is nearly as good: then the user is asked.
"""

from importers.enrollments.choices import LAYOUTS, Choices
from importers.enrollments.gather import Enrollments, read_enrollments

__all__ = ["LAYOUTS", "Choices", "Enrollments", "read_enrollments"]
