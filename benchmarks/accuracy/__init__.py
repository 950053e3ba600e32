"""Long simulations behind the figures in the docs."""
