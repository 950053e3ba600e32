"""One file for each family of claims. Each has ``scores(rng, largest)``, which draws one case of up to so many units
and scores what expgof says of it, and ``SHARE``, its weight among the draws. A new file joins the audit by itself."""
