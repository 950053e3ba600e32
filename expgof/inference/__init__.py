"""From statistics and their null distributions to results."""
