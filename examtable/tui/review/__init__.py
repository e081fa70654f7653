"""What the reviews of a timetable and of a plan share: tabs, keys, saving and searching again."""
