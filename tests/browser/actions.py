"""What a visitor does.

Waiting is done here without Playwright's ``expect``, which describes the whole page each time that it looks in vain.
"""

from benchmarks.browser import settle

PLOT = "JSON.stringify(document.querySelector('.js-plotly-plot')?.data)"
"""JavaScript for what the first plot shows."""


def upload(page, name, content):
    payload = content.encode() if isinstance(content, str) else content
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": payload})


def sees(page, text):
    page.get_by_text(text).locator("visible=true").first.wait_for()


def sees_plots(page, count):
    page.locator(".js-plotly-plot:has(.trace)").nth(count - 1).wait_for(state="attached")


def address_has(page, text):
    page.wait_for_function("text => location.search.includes(text)", arg=text, polling=50)


def go_to(page, name):
    if page.viewport_size["width"] <= 768:
        page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_test_id("stSidebar").get_by_role("link", name=name).click()
    arrives_at(page, name)


def arrives_at(page, name):
    page.wait_for_function("title => document.title === title", arg=f"{name} · expgof", polling=50)
    settle(page, 0)  # the title shows that the page's script has begun


def grab_and_move_slider(page):
    slider = page.get_by_role("slider")
    slider.scroll_into_view_if_needed()
    thumb = slider.bounding_box()
    page.mouse.move(thumb["x"], thumb["y"])
    page.mouse.down()
    page.mouse.move(thumb["x"] + 100, thumb["y"], steps=2)


def menu_is_open(page):
    return page.evaluate("Boolean(document.elementFromPoint(50, 400).closest('[data-testid=stSidebar]'))")


def download(page, label, folder):
    settle(page)
    with page.expect_download() as arriving:
        page.get_by_role("button", name=label).click()
    path = folder / arriving.value.suggested_filename
    arriving.value.save_as(path)
    return path
