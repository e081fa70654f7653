"""What people were told by an issue of the timetable, and what differs from that today."""
