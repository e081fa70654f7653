"""Files to networks of transmitters. Every format first becomes the same four tables."""
