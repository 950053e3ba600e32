"""Finding code names, and labels that are cut short, on a page as the browser drew it."""

import re

from expgof.statistics import CATALOGUE
from expgof.studies.families import FAMILIES

_ALONE = [*CATALOGUE, *(name for name in FAMILIES if "_" in name or name[-1].isdigit())]
SPEC = re.compile(
    rf"(?<![\w.])(?:{'|'.join(_ALONE)})(?!\w)|\b(?:{'|'.join(FAMILIES)}):-?\d|:(?:auto|bootstrap)\b|^combined$"
)

# A data frame is painted on a canvas, which holds its cells as a hidden table.
_TEXTS = """() => {
    const found = [...document.querySelectorAll("input[role=combobox]")].map(box => box.value);
    const walker = document.createTreeWalker(document.querySelector("[data-testid=stApp]"), NodeFilter.SHOW_TEXT);
    while (walker.nextNode())
        if (!walker.currentNode.parentElement.closest("code, pre, script, style, .katex"))
            found.push(walker.currentNode.data.trim());
    return found.filter(Boolean);
}"""

_CUT_SHORT = """() => {
    const cut = [], pen = document.createElement("canvas").getContext("2d");
    const app = document.querySelector("[data-testid=stApp]");
    const shown = item => item.checkVisibility({visibilityProperty: true}) && item.clientWidth > 1
        && (innerWidth > 768 || !item.closest("[data-testid=stSidebar]"));  // on a phone it is sliding shut
    for (const item of app.querySelectorAll(":not(svg *, canvas *, .katex, .katex *, .js-plotly-plot *)")) {
        if (!shown(item)) continue;
        const style = getComputedStyle(item);
        if (item.matches("input[role=combobox]")) {
            pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
            const room = item.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
            if (pen.measureText(item.value).width > room + 1) cut.push(item.value);
        } else if (["hidden", "clip"].includes(style.overflowX) && item.scrollWidth > item.clientWidth + 1)
            if (item.innerText?.trim() && !item.querySelector("div, section")) cut.push(item.innerText);
    }
    for (const plot of app.querySelectorAll(".js-plotly-plot")) {
        const frame = plot.querySelector("svg").getBoundingClientRect();
        for (const label of plot.querySelectorAll(".infolayer text, .xtick text, .ytick text")) {
            const box = label.getBoundingClientRect();
            const edge = label.closest(".legend")?.querySelector(".bg").getBoundingClientRect() ?? frame;
            const outside = ({left, right, top, bottom}) =>
                Math.max(left - box.left, box.right - right, top - box.top, box.bottom - bottom) > 3;
            if (box.width && (outside(frame) || outside(edge))) cut.push(label.textContent);
        }
    }
    return cut;
}"""


def specs_shown(page):
    return [text for text in page.evaluate(_TEXTS) if SPEC.search(text)]


def cut_short(page):
    return page.evaluate(_CUT_SHORT)


def scrolls_sideways(page):
    boxes = "[document.documentElement, document.querySelector('[data-testid=stMain]')]"
    return page.evaluate(f"{boxes}.some(box => box.scrollWidth > box.clientWidth)")
