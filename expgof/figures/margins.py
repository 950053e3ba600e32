"""Margins that hold a plot's labels from the start."""


def margins(legend_rows: int = 1, *, left: int = 82, large: bool = False) -> dict[str, int]:
    """In pixels, for a plot with axis titles and a legend on top. ``large`` is for type of 16 pixels.

    Plotly widens a margin that its labels overflow, and then draws the plot again, which adds about 40% to the time.
    These are a little over what it settles on in Chromium. Where they fall short, as on a phone, it still widens them.
    """
    return {"l": left + 12 * large, "r": 28, "t": 26 + (21 + 4 * large) * legend_rows, "b": 68 + 4 * large}
