"""How a table says that a cell has no value, in lower case."""

MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", ".", "..", "...", "?", "na", "n/a", "n.a.", "<na>", "\\n"}
    | {"nan", "-nan", "nat", "null", "none", "nil", "missing", "inf", "+inf", "-inf"}
    | {"#n/a", "#na", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?", "#null!"}
)
