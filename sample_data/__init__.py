"""An invented term and network, and the seeded scripts that make them."""
