"""What a module of ``expgof.present.messages`` holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

Template = str | Callable[[Mapping[str, Any]], str]


@dataclass(frozen=True)
class Phrasebook:
    sentences: dict[str, Template] = field(default_factory=dict)
    """By the code of the note or error."""
    controls: dict[str, str] = field(default_factory=dict)
    """The label of each option's control in the app."""
    choices: dict[tuple[str, str], str] = field(default_factory=dict)
    """The label of an option's value in the app, where it has one."""

    def define(self, /, **sentences: Template) -> None:
        if taken := sentences.keys() & self.sentences.keys():
            raise ValueError(f"{sorted(taken)} already have sentences")
        self.sentences.update(sentences)

    @classmethod
    def of(cls, *parts: "Phrasebook") -> Self:
        whole = cls()
        for part in parts:
            whole.define(**part.sentences)
            whole.controls.update(part.controls)
            whole.choices.update(part.choices)
        return whole
