"""Every sentence that a user reads, and the forms in which results leave the product."""
