"""Mends a slip of one letter in a word that labels lean on, such as "Adminstrative" or "Accured"."""

_WORDS = (
    "accrued", "actuarial", "actuarially", "administrative", "beneficiary", "benefit", "compensation",
    "contribution", "covered", "determined", "discount", "employee", "employer", "expense", "fiduciary",
    "liability", "normal", "participant", "payment", "payroll", "pension", "position", "projected",
    "receiving", "required", "retiree", "service", "unfunded", "valuation",
)  # fmt: skip
# Real words that are one letter from those.
_SOUND = frozenset(
    {"accrue", "accused", "determine", "employed", "expanse", "expensed", "protected", "require", "retire"}
    | {"retired", "serviced", "servicer", "unfounded", *_WORDS}
)
_BY_INITIAL = {word[0]: [other for other in _WORDS if other[0] == word[0]] for word in _WORDS}


def respelled(word: str) -> str:
    """For a singular word in lower case. A slip that could be either of two words is left."""
    if len(word) < 6 or word in _SOUND:
        return word
    near = [known for known in _BY_INITIAL.get(word[0], ()) if _is_one_slip(word, known)]
    return near[0] if len(near) == 1 else word


def _is_one_slip(word: str, known: str) -> bool:
    if abs(len(word) - len(known)) > 1:
        return False
    at = next((at for at, (a, b) in enumerate(zip(word, known, strict=False)) if a != b), None)
    if at is None:
        return True
    printed, right = word[at:], known[at:]
    is_swap = printed[:2] == right[1::-1] and printed[2:] == right[2:]
    return is_swap or printed[1:] in (right[1:], right) or printed == right[1:]
