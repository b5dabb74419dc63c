"""Words that hint at what a table or a column is. Shape and arithmetic count for more."""

import re

from roomswap.basics.input_kinds import DISTANCE, FLOW, KINDS, InputKind
from roomswap.basics.names import key

_COLUMNS = {
    "from": r"from|source|src|origin|start|von|de|desde|origen|origem|origine|da|van|fra|från|dari|asal|"
    r"из|от|откуда|発|出発地?|起点",
    "to": r"to|target|dst|dest|destination|end|nach|[aà]|vers|hasta|destino|para|naar|till?|ke|tujuan|ziel|"
    r"в|до|куда|着|到着地?|终点",
    "amount": r"count|weight|amount|value|units|quantity|qty|menge|anzahl",
    "flow": r"trips?|flows?|visits|volume|vol|frequency|freq|loads?|demand",
    "distance": r"distance|dist|minutes|km|met(?:re|er)s|miles|entfernung|distancia|distância|距離",
    "cost": r"(?:handling )?costs?|price",
    "trip cost": r"(?:unit|trip) (?:cost|price)s?|"
    r"(?:\w+ )?(?:costs?|price|rate|[$€£]) ?(?:per |/ ?)(?:unit ?)?"
    r"(?:trip|load|unit|move|visit|pallet|m|met(?:re|er)|ft|foot|km|distance)\b.*",
    "per room": r"per (?:room|desk|bay|office)|each",
    "one way": r"one.?way|direction|directed",
    "rating": r"ratings?|closeness|rel|relations?(?:hips?)?|proximity|adjacency",
    "rooms": r"(?:(?:no\.?|number|count|#) (?:of )?)?(?:rooms|desks|bays|cells|offices|workstations)"
    r"(?: needed| required)?|(?:room|desk|bay|cell) count",
    "department": r"departments?|dept|dep|team|unit|facility|abteilung|部署",
    "room": r"rooms?|location|site|city|town|place|raum|salle|部屋",
    "team": r"teams?",
    "desk": r"desks?|seats?|workstations?",
    "name": r"name|id|label|no|number|code",
    "code": r"id|no|nr|code|index|#",
    "x": r"x|east(?:ing)?",
    "y": r"y|north(?:ing)?",
    "z": r"z|elevation",
    "latitude": r"lat(?:it\w*)?|breite|breitengrad|breedte(?:graad)?|bredde(?:grad)?|breddgrad|leveys\w*|"
    r"szerokość|šířka|szélesség|enlem|lintang|широта|πλάτος|緯度|纬度|위도",
    "longitude": r"lon|lng|long(?:it\w*)?|länge|längengrad|lengte(?:graad)?|lengde(?:grad)?|længde(?:grad)?|"
    r"längdgrad|pituus\w*|długość|délka|hosszúság|boylam|bujur|долгота|довгота|μήκος|経度|经度|경도",
    "side": r"width|length|depth|wide",
    "max_ratio": r"(?:max(?:imum|\.)? )?(?:aspect(?: ratio)?|(?:side |shape )?ratio|"
    r"l ?[/:] ?w|length ?(?:/|to) ?width)",
    "min_side": r"(?:min(?:imum|\.)?|shortest|least) (?:side(?: length)?|width|length|dimension)",
    "length": r"length|len|l(?=$| ?[(\[])|länge|longueur|largo|長さ",
    "width": r"width|w(?=$| ?[(\[])|breadth|breite|largeur|ancho|幅",
    "depth": r"depth|d(?=$| ?[(\[])|tiefe|profondeur|奥行き?",
    "height": r"height|h(?=$| ?[(\[])",
    "left": r"left",
    "centre": r"cent(?:re|er|roid)s?|mid(?:dle|point)?",
    "floor": r"floor|level|storey",
    "size": r"area|size|m2|m²|sqm|capacity|fläche|surface|superficie|área|площадь|面積|面积",
    "area": r"area|m2|m²|sqm|fläche|surface|superficie|área|площадь|面積|面积",
    "pin": r"pin(?:ned)?|fixed",
    "forbid": r"forbid(?:den)?|not in",
    "only": r"only|allowed",
    "batch": r"batch(?:es)?|lots?|losgr(?:ö|oe)(?:ß|ss)e|unit load|per (?:trip|load|pallet)",
    "today": r"today|current|now|present|old|existing|from",
    "later": r"new|proposed|planned|future|target|after|to",
    "stop": r"(?:step|stop|op|operation|station|visit|machine|dept|department)s? ?\d*|\d+(?:st|nd|rd|th)?",
    "place": r"machines?|stations?|depts?|departments?|work ?cent(?:re|er)s?|rooms?|locations?|resources?",
    "path": r"sequence|path|routing|routes?",
    "order": r"seq(?:uence)?|step|order|op(?:eration)?",
    "route": r"routes?|parts?|products?|jobs?|items?|patients?",
    "when": r"hour|day|week|month|year|time|date",
    "summary": r"min(?:imum)?|max(?:imum)?|smallest|largest|average|avg|mean",
    "note": r"notes?|comments?|remarks?|description|bemerkung(?:en)?|備考",
}
# How well a heading fits a kind of column.
MENTIONS, BEGINS, IS = 1, 2, 3
_YES = "yes|y|true|x|1|✓|fixed|ja|wahr|oui|vrai|s[ií]|sim|да|はい"
_NO = "no?|false|0|free|nein|falsch|ne[ej]|non|faux|não|нет|いいえ"
_TOTAL = re.compile(
    r"(?:(?:grand|row|column|col|sub) ?)?(?:totals?|sum|summe|gesamt|totale|totaal|somme|suma|σ|∑|合計|計)"
    r"(?:[ (]+(?:from|to|in|out|trips|flows?|sent|received)\)?)?[:.]?"
)


def _has(words: str, text: str) -> bool:
    return re.search(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])", text) is not None


def _spaced_out(text: str) -> str:
    """The text's key, with a space put between words that are joined as in FlowMatrix."""
    return key(re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:200]))


def kind_named(title: str) -> InputKind | None:
    """The kind of input that a sheet's name or a title announces, or None if that is unclear."""
    text = _spaced_out(title)
    found = [kind for kind in KINDS if not kind.needs_its_flag and _has(kind.titles, text)]
    found.sort(key=lambda kind: kind.title_rank)
    if found[:2] == [FLOW, DISTANCE]:
        # "From-to" suggests flows, but it may be in the title of distances too.
        return None if _has("flows?|trips?|traffic", text) else DISTANCE
    return next(iter(found), None)


def announces(title: str, kind: InputKind) -> bool:
    return _has(kind.titles, _spaced_out(title))


def may_have_distances(text: str) -> bool:
    """Whether a file's text may hold the title of a table of distances. It is a quick search for stems."""
    lower = text.lower()
    return any(stem in lower for stem in ("dist", "entfernung", "距離"))


def fit(heading: str, *hints: str) -> int:
    """How well a heading fits the words for any of the `hints`.

    For "size", that is IS for "Area (m²)", BEGINS for "Area needed", MENTIONS for "Required area", else 0.
    """
    text = _spaced_out(heading.replace("_", " "))
    words = "|".join(_COLUMNS[hint] for hint in hints)
    if re.fullmatch(rf"(?:{words})(?: ?[(\[].*[)\]])?[:.]?", text):
        return IS
    if re.match(rf"(?:{words})(?![^\W_]|-ray)", text):
        return BEGINS
    return MENTIONS if _has(words, text.replace("-ray", "ray")) else 0


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(key(cell)) is not None


def mentions_total(cell: str) -> bool:
    return any(map(is_total, cell.replace("_", " ").split()))


def yes_or_no(cell: str) -> bool | None:
    """True for a word that means yes, False for one that means no, and None for any other."""
    return True if re.fullmatch(_YES, key(cell)) else False if re.fullmatch(_NO, key(cell)) else None
