"""Power studies: alternatives, power, sample size, and the papers' own studies."""
