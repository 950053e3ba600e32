"""Results in forms that leave the product: spreadsheets, and code that repeats them."""
