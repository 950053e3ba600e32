"""The five papers that expgof implements."""

REFERENCES = (
    "Allison, Santana, Smit and Visagie (2017). An ‘apples to apples’ comparison of various tests for exponentiality.",
    "Khalili, Habibirad and Yousefzadeh (2019). Testing exponentiality based on the Lin–Wong divergence on the "
    "residual lifetime data.",
    "Madukaife (2019). An adaptive test for exponentiality based on empirical quantile function.",
    "Munir (2025). Finite-sample critical values for goodness-of-fit tests under the exponential distribution.",
    "Smuts, Allison and Santana (2019). New goodness-of-fit tests for exponentiality based on a conditional moment "
    "characterisation. ORiON 35(2), 145–160.",
)
