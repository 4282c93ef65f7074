"""The panel that puts a question: a button an option, and the reply to the one chosen."""

from __future__ import annotations

import ipywidgets as widgets

from course_lib.teach import markup
from course_lib.teach.bank import find_question
from course_lib.teach.exercise import Verdict
from course_lib.teach.panel import Panel
from course_lib.teach.question import Question


def ask(key: str) -> Asking:
    """Put a question with options, each of which has its own reply.

    Make the call the last line of a cell. Click an option's letter, or reach it with Tab and press
    Enter.

    Taught in lesson 00.

    Args:
        key: The lesson's number and the question's name, as the lesson gives them.

    Returns:
        The widget.

    Example:
        >>> cl.ask("3.full_var").verdict.status
        'not attempted'
    """
    return Asking(find_question(key))


class Asking(Panel):
    # Buttons rather than radio buttons, whose arrow keys would turn the slides.
    def __init__(self, question: Question) -> None:
        self.question, self.buttons = question, {}
        self.verdict = Verdict("not attempted", "Choose an option.")
        self.reply = widgets.HTML(self._reply(f"Question {question.key}"))
        rows = []
        for letter, option in question.lettered.items():
            layout = {"width": "3em", "flex": "none"}
            button = widgets.Button(description=letter, tooltip=option.text, layout=layout)
            button.on_click(lambda pressed: self.choose(pressed.description))
            words = widgets.HTML(markup.as_prose(markup.text(option.text)))
            rows.append(widgets.HBox([button, words], layout={"align_items": "center"}))
            self.buttons[letter] = button
        super().__init__([widgets.HTML(markup.as_prose(prompt(question))), *rows, self.reply])
        self.add_class("course-question")

    def choose(self, letter: str) -> None:
        self.verdict = self.question.mark(letter)
        self.reply.value = self._reply(letter)
        for other, button in self.buttons.items():
            button.button_style = "primary" if other == letter else ""

    def _reply(self, subject: str) -> str:
        heading = f"{subject}: {self.verdict.status}."
        return markup.as_prose(f'<div role="status">{markup.banner(heading, self.verdict)}</div>')

    def _stored(self) -> dict[str, str]:
        """A notebook that has not been run shows the options, and holds none of the replies."""
        options = self.question.lettered.items()
        page = prompt(self.question) + "".join(
            f"<p><b>{letter}</b>&emsp;{markup.text(option.text)}</p>" for letter, option in options
        )
        page += markup.note("", "Run this cell to answer.", markup.COLOURS["not attempted"])
        return {"text/html": page}

    def __repr__(self) -> str:
        question = self.question
        options = (f"{letter}. {option.text}" for letter, option in question.lettered.items())
        heading = f"Question {question.key}: {self.verdict.status}."
        return "\n".join([heading, f"{question.heading} {question.prompt}", *options])


def prompt(question: Question) -> str:
    return markup.note(question.heading, question.prompt, "#E69F00")
