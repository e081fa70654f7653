"""Lists, details and dialogs that can show any kind of plan."""
