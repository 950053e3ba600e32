"""What every station shares: errors, notes, argument checks, seeds, progress and array types."""
