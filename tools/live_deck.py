"""The styles of a lesson while jupyterlab-deck presents it.

refresh_outputs.py writes them into each notebook's metadata, so that a student's copy carries them.
They mirror course_lib/export/static/deck.css.
"""

import re

ON = ".jp-deck-mod-onscreen"
TEXT = ".jp-MarkdownOutput"
# "12u" is twelve pixels of a 1280 × 720 slide, at whatever size the window has.
RULES = {
    "": "--u: min(100vw / 1280, 100vh / 720); --jp-content-font-size1: 31u;"
    "left: 0 !important; top: 0 !important; width: 100% !important; height: 100vh !important;"
    "background: var(--jp-layout-color0);"
    "--jp-code-font-size: 21u; --jp-content-font-color1: var(--jp-ui-font-color0)",
    f":has({ON} .jp-OutputArea-child)": "--jp-content-font-size1: 26u",
    # The title is the first cell's --slide-title, and the cells lie in the middle of what is left.
    " .jp-WindowedPanel-outer": "padding: 0; overflow-x: hidden",
    " .jp-WindowedPanel-outer::after": "display: none !important",
    " .jp-WindowedPanel-inner": "height: auto !important",
    " .jp-WindowedPanel-viewport": "position: relative !important; top: 0 !important;"
    "transform: none !important; box-sizing: border-box; min-height: 100vh !important;"
    "padding: 76u 12u 14u; display: flex; flex-direction: column; justify-content: center;"
    "gap: 8u",
    f" .jp-Cell:not({ON})": "position: absolute",
    f" {ON}": "content-visibility: visible !important; contain: none !important;"
    "position: static; flex: none; padding: 0; background: none !important;"
    "display: block !important",  # even in a fold
    f" {ON}::before": "content: var(--slide-title); position: absolute; top: 24u; left: 14u;"
    "font: bold 35u / 1.2 var(--jp-content-font-family); color: #1a7ab3; white-space: nowrap",
    # The second lies over the left edge of an output, where it would take the buttons' clicks.
    " :is(.jp-Collapser, .jp-OutputArea-promptOverlay, .jp-collapseHeadingButton)": "display: none",
    f" {TEXT} > :is(h1, h2, h3, h4), & {TEXT}:has(> .slide) > :not(.slide)": "display: none",
    f" {TEXT} > .slide": "display: block !important",
    " .jp-RenderedHTMLCommon": "line-height: 1.35; padding: 0",
    f" {TEXT} :is(p, ul, ol)": "margin: 0.3em 0",
    f" {TEXT} li + li": "margin-top: 0.5em",
    f" {TEXT} mjx-container[display]": "margin: 0.3em 0 !important",
    " .jp-RenderedHTMLCommon table": "font-size: 23u; line-height: 1.25; table-layout: auto;"
    "margin: 0 auto",
    " .jp-RenderedHTMLCommon table:not(:has(tr:nth-child(7), th:nth-child(6)))": "font-size: 28u",
    " .jp-RenderedHTMLCommon tbody th": "font-weight: normal; text-align: left",
    " .jp-RenderedHTMLCommon :is(td, th)": "padding: 0.12em 0.45em; max-width: none",
    " .jp-OutputArea img": "height: 510u !important; width: 100% !important; object-fit: contain",
    " .jp-OutputArea:has(.jp-RenderedImage) > :not(:has(img))": "display: none",
    " [data-jpf-cell-tags*='output-only'] .jp-Cell-inputWrapper": "display: none",
    " [data-jpf-cell-tags*='compact']": "--jp-code-font-size: 18u",
    " [data-jpf-cell-tags*='compact'] .jp-RenderedHTMLCommon table": "font-size: 19u !important",
    " [data-jpf-cell-tags*='comparison'] tr > :is(:nth-child(2), :nth-child(5))": "display: none",
    " .jupyter-widgets": "--jp-widgets-font-size: 18u; --jp-widgets-inline-height: 32u",
    " .course-explorer": "flex-flow: row wrap; justify-content: center",
    " .course-explorer > .widget-inline-hbox": "width: 49% !important; margin: 0; height: 30u",
    " .course-explorer .widget-label": "width: 50% !important",
    " .course-explorer > .widget-html:not(:has(pre))": "display: none",
    " .course-explorer img.widget-image": "height: 490u !important",
    " .course-explorer:has(> :nth-child(5)) img.widget-image": "height: 460u !important",
    " .jp-Cell-outputWrapper": "margin: 0",
    " .jp-OutputArea-output": "outline: none !important",
    " .course-question": "--jp-content-font-size1: 26u",
    " .course-question [role=status]": "font-size: 21u",
    " .course-question div": "line-height: 1.3 !important",
    " .course-exercise button": "width: 10em",
    " .course-exercise": "--jp-content-font-size1: 21u",
}


def styles() -> dict[str, dict[str, str]]:
    """In the form that jupyterlab-fonts takes, where & stands for the notebook."""
    presenting = "body[data-jp-deck-mode='presenting'] &"
    around = "body[data-jp-deck-mode='presenting'] .lm-Widget:has(&)"  # else grey down both sides
    return {around: {"background": "var(--jp-layout-color0) !important"}} | {
        presenting + selector.replace("&", presenting): _declarations(rule)
        for selector, rule in RULES.items()
    }


def _declarations(rule: str) -> dict[str, str]:
    sized = re.sub(r"(\d+)u\b", r"calc(\1 * var(--u))", rule)
    return dict(part.strip().split(": ") for part in sized.split(";"))
