"""What the pages that analyse data say beside their plots and tables."""

GROUPS_PLOT = "An exponential group's points follow its dotted line. The steeper the line, the earlier the failures."
STEADY_CHECKS = "Each check's p-value allows for the others, and for any other groups."

MORE_MODELS = "Also look for two populations, a background or units that never fail"
MORE_MODELS_HELP = (
    "Adds the models that are built from exponentials: two exponentials, never-fail (which needs units still running), "
    "flat background (which needs a cutoff), Lomax and Gompertz."
)
MORE_MODELS_TRIED = "None of the five usual models passes, so those built from exponentials are tried too."
RANKING = (
    "A lower AIC means a closer fit, allowing for the number of parameters. Only a model that passes its own test may "
    "be quoted."
)
ALL_MODELS_PLOT = "A dotted curve is a model that was rejected."
TESTS_BY_MODEL = "Each cell is a p-value, from samples that were simulated from the model and refitted."

NO_COVARIATES = (
    "With no covariates, this asks whether the distribution alone is enough. The page “Which model?” asks that with "
    "other tests, so its p-value differs."
)
TRY_COVARIATES = "To see covariates at work, pick an example that starts with “Covariate” under “Change the data”."

CHOOSING_THE_AGE = "Choose t for a reason, such as the end of a warranty. Picking it by its p-value spoils the test."
RESIDUAL_LIFE_PLOT = "Flat for an exponential: age tells nothing about the life that is left. The dotted line is t."
PVALUES_BY_AGE_PLOT = "Fewer units are left at a high age, so a large p-value there says little. The dotted line is t."


def coefficients_caption(level: str) -> str:
    return f"A hazard ratio above 1 means earlier failure. Its interval is {level}, and ± gives one standard error."


def preview_caption(rows: int, of_rows: int, columns: int, of_columns: int, *, groups: bool) -> str:
    shown = f"The first {rows} of the table's {of_rows:,} rows" if rows < of_rows else "All of the table's rows"
    shown += f", and {columns} of its {of_columns:,} columns" * (columns < of_columns)
    compare = " The role “Group” compares batches, suppliers or the like." * groups
    return f"{shown}. Give a column another role to change how it is used.{compare}"
