"""The punctuation and the English words that stand between the items of a definition.

Each such word has a role, which it shares with its synonyms: "if" and "when" both have the role
"for". A mark is a token of punctuation, such as a comma. The parser stores the marks and roles
before each item in the signs of a list node. So "a(n) = 2a(n-1), if n > 0, starting with 3" is a
list of three items, whose signs are "", ", for" and ", starting with".

    role                  what the next item is
    for                   a condition on the index
    starting, signature   the first of the initial values, or of the rule's coefficients
    offset                the index of the first term
    repeat                the first term of a period
    find                  part of a question, which is left out
    satisfies             an equation for what was just named
    otherwise             the case that holds where no earlier one does
    with                  a new part of the definition, so that a list of numbers ends here
    prose                 anything: these words are ignored
"""

from collections.abc import Sequence
from itertools import pairwise

from kappa_tui.reading.grammar.lexing.tokens import Token
from kappa_tui.reading.grammar.tree import Node

OPENERS = {"(": ")", "[": "]", "{": "}"}
"""Each opening bracket, with its closing one."""
RELATIONS = ("=", "<", "<=", ">", ">=", "!=", "->")
"""The kinds of token that join the sides of a relation."""
_WORDS_BY_ROLE = {
    "for": "for if when whenever",
    "starting": "starting start starts beginning initial initially seed seeds first",
    "signature": "signature coefficients",
    "offset": "offset",
    "repeat": "repeat",
    "find": "find compute determine calculate",
    "satisfies": "satisfies satisfy satisfying",
    "otherwise": "otherwise else",
    ",": "and",
    "with": "with given from value values term terms condition conditions",
    "prose": "where then thereafter let define defined by recurrence subject to such that also all "
    "any every each integer integers the relation of is are be has have empirical conjecture solve "
    "consider suppose assume sequence recursively recursive linear homogeneous following formula "
    "explicit",
}
CONNECTIVES = {word: role for role, words in _WORDS_BY_ROLE.items() for word in words.split()}
"""The role of each connective word. The role "prose" is for words that add no meaning."""
MARKS = {",", ";", ".", ":", "$", "&", "gf", "egf", "transform", "powers"}
"""The kinds of token, other than words, that separate items.

"$" is a dollar sign or a wide space of LaTeX. The last four are phrases, which `Token` lists.
"""
INDEX_LETTERS = "nk"
"""The letters that can be an index with no bracket or underscore, as in Fn."""
LABELS = frozenset(
    ["starting", "signature", "offset", "repeat", "find", "otherwise", "gf", "egf", "transform"]
)
"""The roles of words that say what the next item is."""
_STOPS = frozenset([",", ";", "."])


def word_at(tokens: Sequence[Token], at: int) -> str | None:
    """Return the token at position `at` in lower case, if it may be an English word.

    Return None if that token is no name, or if a bracket or a subscript follows it directly. So the
    "if" of "if n > 0" is a word, and that of "if(n > 0, 1, 0)" is not.
    """
    if tokens[at].kind != "name":
        return None
    after = tokens[at + 1]
    return None if after.kind in (*OPENERS, "_") and not after.spaced else tokens[at].word.lower()


def is_keyword(tokens: Sequence[Token], at: int) -> bool:
    """Tell whether the token at `at` is a connective or an operator word, and so not a variable."""
    word = word_at(tokens, at)
    return word in CONNECTIVES or word in ("mod", "in", "choose")


def role(token: Token) -> str:
    """Return the role of a connective word, or a mark as it is."""
    return CONNECTIVES[token.word.lower()] if token.kind == "name" else token.kind


def split_roles(between: Sequence[Token], previous: Node | None, *, last: bool) -> tuple[str, str]:
    """Divide the roles of the tokens `between` two items: those of `previous`, and of the next.

    Each result has spaces between its roles. `last` says that no item follows. Only two roles can
    belong to the previous item: "otherwise", as in "0 otherwise", and "count", which marks the
    number in "the first 10 terms".
    """
    for token, following in pairwise(between):
        if token.word == following.word == ",":
            raise token.span.to(following.span).error(
                "there is nothing between two commas: leave one out"
            )
    if last:
        _check_none_dangles(between, previous)
    of_next = list(map(role, between))
    of_previous = []
    if previous is not None and "otherwise" in of_next and (last or _ends_case(of_next, previous)):
        of_next.remove("otherwise")
        of_previous.append("otherwise")
    if _counts_terms(between, previous):
        of_previous.append("count")
    return " ".join(of_previous), " ".join(dict.fromkeys(of_next))


def _counts_terms(between: Sequence[Token], previous: Node | None) -> bool:
    """Tell whether `previous` is a number that the word "terms" or "values" follows."""
    is_number = previous is not None and previous.kind == "number"
    return is_number and bool(between) and between[0].word.lower() in ("terms", "values")


def _ends_case(roles: Sequence[str], previous: Node) -> bool:
    """Tell whether "otherwise" belongs to the item before it.

    It does in "x otherwise; y", and does not in "x if n > 0, otherwise y".
    """
    at = roles.index("otherwise")
    before, after = set(roles[:at]), set(roles[at:])
    is_condition = previous.kind == "relation" and previous.parts[0].kind != "call"
    attached = not before & _STOPS or ("&" in before and ";" not in before)
    return attached and bool(after & _STOPS) and not is_condition


def _check_none_dangles(between: Sequence[Token], previous: Node | None) -> None:
    """Refuse a word at the end of a list, such as "offset", that needs an item after it."""
    if _counts_terms(between, previous):
        return
    after_value = previous is not None and not previous.names and not previous.calls
    for token in between:
        introduces_list = role(token) in ("starting", "signature") and after_value
        if introduces_list or role(token) in ("offset", "repeat", "egf", "transform"):
            raise token.span.error(f"{token.span} must stand before what it speaks of")
    if between and role(between[-1]) == "for":
        raise between[-1].span.error(f"{between[-1].span} needs a range after it, such as n > 1")
