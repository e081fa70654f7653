"""Radio channels for transmitters that must keep apart."""
