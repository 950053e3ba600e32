"""Test your data: the app's first page."""

from expgof.ui.opening import opening


def main() -> None:
    with opening():
        from expgof.ui.first_page import draw
    draw()


# Worker processes import the running script, and must not draw the page.
if __name__ == "__main__":
    main()
