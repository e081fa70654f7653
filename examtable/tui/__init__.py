"""The terminal UI. `exams` and `radio` fill the frame in `review`, which is built from `widgets`."""
