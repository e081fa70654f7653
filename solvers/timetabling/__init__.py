"""Exam timetabling."""
