"""What a visitor does."""

from playwright.sync_api import expect

from benchmarks.browser import settle


def upload(page, name, content):
    payload = content.encode() if isinstance(content, str) else content
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": payload})


def sees(page, text):
    expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()


def go_to(page, name):
    if page.viewport_size["width"] <= 768:
        page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_test_id("stSidebar").get_by_role("link", name=name).click()
    expect(page).to_have_title(f"{name} · expgof")
    settle(page)


def download(page, label, folder):
    settle(page)
    with page.expect_download() as arriving:
        page.get_by_role("button", name=label).click()
    path = folder / arriving.value.suggested_filename
    arriving.value.save_as(path)
    return path
