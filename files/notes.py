"""What a reader or a job noticed, as data. Each front end words the remedies in its own terms.

A remedy is a template. A field in it is one of the note's facts, or else it names a setting, perhaps with a value:

    Note("assumed_start", "The pickers begin at 08:00.", "Give {start_time:06:30}, or {column:due={header}}.",
         {"header": "Cut-off"})

The command line words those two settings as its flags, Python as keywords, and the page as its fields.
Users' text goes into `text` or the facts, and never into the template.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..schemas.errors import quoted

Terms = Callable[[str, str], str]  # Words a setting, given its name and a value for it. The value may be empty.


def as_keyword(name: str, value: str) -> str:
    """Word a setting as Python and the settings file name it."""
    if name == "column" and value:
        role, _, header = value.partition("=")
        return f"`column={{{quoted(role)}: {quoted(header)}}}`" if header else f"`column[{quoted(role)}]`"
    return f"`{name}={value if value.isdigit() else quoted(value)}`" if value else f"`{name}`"


class _Mention(NamedTuple):
    name: str
    terms: Terms

    def __format__(self, value: str) -> str:
        return self.terms(self.name, value)


class _Fields(dict[str, Any]):
    terms: Terms

    def __missing__(self, name: str) -> _Mention:
        return _Mention(name, self.terms)


def worded(template: str, terms: Terms, /, **facts: Any) -> str:
    """Fill in a remedy's template: facts as they are, and settings in these terms."""
    fields = _Fields(facts)
    fields.terms = terms
    return template.format_map(fields)


@dataclass(frozen=True)
class Note:
    """One thing that was noticed in a file or a setting. `str` gives it in words."""

    code: str
    text: str  # What was noticed, in whole sentences that name no setting.
    remedy: str = ""
    facts: dict[str, Any] = field(default_factory=dict)
    file: str | None = None
    row: int | None = None
    role: str | None = None  # Of the column, as in "due" or "stock.quantity".
    setting: str | None = None  # The one that is at fault.
    details: tuple[str, ...] = ()  # A line for each cause, where the note sums up many rows.
    is_warning: bool = False  # Whether it may change the answer. Results and reports repeat such notes.

    def worded(self, terms: Terms) -> str:
        """Return the note's sentences, without its details."""
        role = self.role if self.setting == "column" else None
        at_fault = self.setting and f"{terms(self.setting, role or '')}:"
        return " ".join(filter(None, [at_fault, self.text, worded(self.remedy, terms, **self.facts)]))

    def __str__(self) -> str:
        return "\n  ".join([self.worded(as_keyword), *self.details])


def _note_of(code: str, text: str, remedy: str, facts: dict[str, Any]) -> Note:
    places = {name: facts.pop(name, None) for name in ("file", "row", "role", "setting")}
    details = tuple(facts.pop("details", ()))
    return Note(code, text, remedy, facts, **places, details=details)


class InputError(Exception):
    """A file or setting that cannot be used. The text names the place and the cause, and `note` has them as data."""

    def __init__(self, text: str = "", remedy: str = "", /, **facts: Any) -> None:
        """Take a note's text, remedy and facts. `file`, `row`, `role`, `setting` and `details` fill those fields."""
        super().__init__(text)
        self.note = _note_of("bad_input", str(text), remedy, facts)

    @classmethod
    def of(cls, note: Note) -> "InputError":
        error = cls(note.text)
        error.note = note
        return error

    def __str__(self) -> str:
        return str(self.note)


class Notes:
    """All that was noticed while a job's files were read, and which files those were."""

    def __init__(self, listener: Callable[[Note], None] | None = None) -> None:
        """`listener` hears each note as it is made, so that a front end need not wait for the job's end."""
        self._notes: dict[str, Note] = {}
        self._listener = listener
        self.files_read: list[Path] = []  # No output may overwrite one of these.

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes.values())

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_listener": None}

    def add(self, code: str, text: str, remedy: str = "", /, **facts: Any) -> None:
        """Note how something was read. The arguments after the code are those of `InputError`."""
        self.extend([_note_of(code, text, remedy, facts)])

    def warn(self, code: str, text: str, remedy: str = "", /, **facts: Any) -> None:
        """Note something that may change the answer."""
        self.extend([replace(_note_of(code, text, remedy, facts), is_warning=True)])

    def extend(self, notes: Iterable[Note]) -> None:
        for each in notes:
            is_new = self._notes.setdefault(repr(each), each) is each  # A job may read one file twice.
            if is_new and self._listener:
                self._listener(each)

    @property
    def warnings(self) -> list[Note]:
        return [each for each in self if each.is_warning]


def counted(count: int, noun: str) -> str:
    """Put a count before its noun, as in "1 order" or "1,200 orders"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
