"""What a header may stand for, whatever its language, letter case, accents and prefix."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from ..sheets.sheet import Score
from . import vocabulary

Rank = tuple[int, int]  # The lower, the surer: how much of the header had to be ignored, then the noun's place.

_LONGEST = 80
_WHOLE, _AFTER_A_PATH, _AFTER_WORDS = range(3)
_STROKED = str.maketrans({"ł": "l", "Ł": "L", "ø": "o", "Ø": "O", "º": "", "°": ""})
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[\u4e00-\u9fff]|[^\W\d_a-zA-Z\u4e00-\u9fff]+")
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_PATH = re.compile(r"\s-\s|[/:>]|__|\.(?=\w)")  # As in "Item - SKU" and "Operations/From".
_NOT_AFTER_WORDS = ("from", "list", "work", "part", "art", "warehouse", "state", "reference", "delivery", "名称", "货")
_BEFORE_A_NOUN = ("", *(each + link for each in vocabulary.IDENTIFIERS for link in ("", *vocabulary.LINKS)))
_AFTER_A_NOUN = ("", *(plural + each for each in vocabulary.IDENTIFIERS for plural in ("", "s")))


def words(text: str) -> list[str]:
    """Split text into lower-case words without accents. Camel case parts them too; each Chinese character is one."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_STROKED).replace("ß", "ss"))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return [word.casefold() for word in _WORD.findall(text)]


def plain(text: str) -> str:
    """Reduce text to lower-case letters and digits, with no accents, spaces or punctuation."""
    return "".join(words(text))


def mentions(text: str, beginnings: Iterable[str]) -> bool:
    """Whether a word of the text begins with one of these."""
    found, wanted = words(text), tuple(beginnings)
    return any("".join(found[at:]).startswith(wanted) for at in range(len(found)))


@functools.lru_cache(maxsize=4096)
def roles_of(header: str) -> dict[str, Rank]:
    """Return the vocabulary's roles that a header may name, each with its rank."""
    if len(header) > _LONGEST:
        return {}
    roles: dict[str, Rank] = {}
    for text in {header, _BRACKETED.sub(" ", header)}:
        for role, rank in (*_by_nouns(text), *_as_a_date(text)):
            roles[role] = min(rank, roles.get(role, rank))
    return roles


@functools.lru_cache(maxsize=4096)
def rank_among(header: str, tiers: tuple[str, ...]) -> Rank | None:
    """A header's rank among a role's own headers, as `Role.headers` describes them."""
    if len(header) > _LONGEST or not tiers:
        return None
    ranks = [
        (ignored, place)
        for ignored, noun in _possible_nouns(header)
        for place, tier in enumerate(tiers)
        if noun in _nouns_of(tier) or (ignored != _AFTER_WORDS and f"={noun}" in _nouns_of(tier))
    ]
    return min(ranks, default=None)


def _endings(text: str) -> Iterable[tuple[list[str], str, int]]:
    """Split a header before each of its words. Yield the words in front, the rest, and how much that ignores."""
    every, last_step = words(text), words(_PATH.split(text)[-1])
    for at in range(len(every)):
        ignored = _WHOLE if not at else _AFTER_A_PATH if every[at:] == last_step else _AFTER_WORDS
        yield every[:at], "".join(every[at:]), ignored


@functools.cache
def _nouns_of(tier: str) -> frozenset[str]:
    return frozenset(tier.split())  # Compiling an expression for each tier would take longer than reading most tables.


@functools.lru_cache(maxsize=4096)
def _possible_nouns(header: str) -> set[tuple[int, str]]:
    """Return each end of a header, with and without a "No." or "Code", and how much of the header that ignores."""
    found = set()
    for text in {header, _BRACKETED.sub(" ", header)}:
        for _, name, ignored in _endings(text):
            for rest in [name.removeprefix(before) for before in _BEFORE_A_NOUN if name.startswith(before)]:
                found |= {(ignored, rest.removesuffix(after)) for after in _AFTER_A_NOUN if rest.endswith(after)}
    return found


def is_a_destination(header: str) -> bool:
    """Whether it names where goods go, as "To" and "Dest. Bin" do."""
    return _changes_meaning("location", words(header[:_LONGEST]))


def header_score(also: Sequence[str] = (), is_known: Callable[[str], bool] = lambda cell: False) -> Score:
    """Make a function that counts a row's usual headers, and those in `also` or that `is_known` accepts."""
    names = set(map(plain, also)) - {""}
    return lambda row: sum(
        len(cell) <= _LONGEST and (bool(roles_of(cell)) or plain(cell) in names or is_known(cell)) for cell in set(row)
    )


def _either(choices: Iterable[str]) -> str:
    return "(?:" + "|".join(choices) + ")"


@functools.cache
def _noun_expression(role: str) -> re.Pattern[str]:
    identifier, link = _either(vocabulary.IDENTIFIERS), _either(vocabulary.LINKS)
    return re.compile(f"(?:{identifier}{link}?)?({_either(vocabulary.NOUNS[role])})(?:s?{identifier})?")


def _by_nouns(text: str) -> Iterable[tuple[str, Rank]]:
    whole, endings = plain(text), list(_endings(text))
    for role, names in vocabulary.WHOLE_HEADERS.items():
        if whole in names:
            yield role, (_WHOLE, len(vocabulary.NOUNS.get(role, ())) + names.index(whole))
    for role, nouns in vocabulary.NOUNS.items():
        for prefix, ending, ignored in endings:
            if match := _noun_expression(role).fullmatch(ending):
                too_common = ignored == _AFTER_WORDS and match[1] in _NOT_AFTER_WORDS
                if not too_common and not _changes_meaning(role, prefix):
                    yield role, (ignored, nouns.index(match[1]))
                break


def _changes_meaning(role: str, prefix: list[str]) -> bool:
    changing = vocabulary.CHANGES_MEANING.get(role, ())
    return any(word in prefix if word.isascii() else word in "".join(prefix) for word in changing)


@functools.cache
def _date_expression() -> re.Pattern[str]:
    date, link = _either(vocabulary.DATE_WORDS), _either([*vocabulary.LINKS, "of", "s"])
    event = _either(vocabulary.PICKED + vocabulary.ORDERED)
    return re.compile(f"(?:{event}{link}?){{0,2}}{date}{{1,2}}(?:{link}?{event})?")


def _as_a_date(text: str) -> Iterable[tuple[str, Rank]]:
    """Yield the date role that a header names, with its rank.

    Only dates that are known to be of the pick or the order count, so no due or expiry date can slip in.
    """
    *path, last_step = map(plain, _PATH.split(text))
    for ignored, name in ((_WHOLE, plain(text)), (_AFTER_A_PATH, last_step)):
        if not _date_expression().fullmatch(name) or name in ("on", "at", "am", "le"):
            continue
        if any(word in name for word in vocabulary.PICKED):
            yield "pick_date", (ignored, 0)
        elif any(word in name for word in vocabulary.ORDERED):
            yield "order_date", (ignored, 0)
        elif ignored == _WHOLE or path == ["operations"]:
            yield "date", (ignored, 0)
        return
