"""A handout as one HTML file: real text and tables, with its figures at true size."""

from collections.abc import Sequence
from html import escape
from importlib import resources
from string import Template

from geomlink.drawing.plugin import Handout, Scene, Section

from .canvas import SCREEN_DIGITS, Canvas

Words = Sequence[str]


def as_html(handout: Handout) -> str:
    paper = handout.pages[0].high
    template = resources.files(__package__) / "handout.html"
    return Template(template.read_text(encoding="utf-8")).substitute(
        title=escape(handout.title),
        paper=f"{paper.real:g}mm {paper.imag:g}mm",
        width=f"{paper.real:g}mm",
        sections="\n".join(map(_section, handout.sections)),
    )


def _section(section: Section) -> str:
    text = [f"<p>{_words(each)}</p>" for each in section.paragraphs]
    text += [f'<p class="equation">{_words(each)}</p>' for each in section.equations]
    text += map(_table, section.tables)
    figure = _figure(section.figure, section.heading) if section.figure else ""
    heading = f"<h2>{escape(section.heading)}</h2>"
    words = '<div class="words">{}</div>'.format("\n".join(text))
    return f'<section>{heading}\n<div class="parts">{words}\n{figure}</div></section>'


def _words(runs: Words) -> str:
    marked = [escape(run) for run in runs]
    marked[1::2] = [f"<sub>{run}</sub>" for run in marked[1::2]]
    return "".join(marked)


def _table(rows: Sequence[Sequence[Words]]) -> str:
    def row(cells: Sequence[Words], tag: str) -> str:
        marked = "".join(f"<{tag}>{_words(cell)}</{tag}>" for cell in cells)
        return f"<tr>{marked}</tr>"

    heading, *others = rows
    body = "\n".join(row(cells, "td") for cells in others)
    return f"<table><thead>{row(heading, 'th')}</thead><tbody>{body}</tbody></table>"


def _figure(scene: Scene, heading: str) -> str:
    canvas = Canvas(scene, SCREEN_DIGITS)
    # Plain groups, since the ids of layers would repeat from figure to figure.
    for layer in scene.layers:
        group = canvas.svg.add(canvas.group(layer))
        canvas.fill(group, canvas.elements_on(layer, scene.items))
    canvas.svg.update({"role": "img", "aria-label": f"Figure: {heading}"})
    return str(canvas.svg.tostring())
