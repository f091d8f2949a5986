"""How a table says that a cell has no value, in lower case."""

MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", ".", "..", "...", "?", "na", "n/a", "n.a.", "<na>", "\\n"}
    | {"nan", "-nan", "nat", "null", "none", "nil", "missing", "inf", "+inf", "-inf"}
    | {"*" * count for count in range(1, 13)}
    | {"#n/a", "#na", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?", "#null!"}
)
