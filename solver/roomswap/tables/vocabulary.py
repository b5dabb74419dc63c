"""Words that hint at what a table or a column is. Shape and arithmetic count for more."""

import re

from roomswap.basics.names import key

# A title that names a flow or a distance is about that, even if it also speaks of rooms.
_MAIN_TITLES = {
    "flow": r"flows?|trips?|traffic|from[- ]?to|journeys|fluss|flux|flujos?|流量|フロー",
    "distance": r"dist|distances?|travel times?|walking times?|"
    r"entfernung(?:en)?|distanz(?:en)?|distancias?|距離",
}
_OTHER_TITLES = {
    "routes": r"routes?|routings?",
    "plan": r"(?:floor ?)?plans?",
    "start": r"today|layout",
    "rooms": r"rooms|coordinates",
    "departments": r"departments",
}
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
    "floor": r"floor|level|storey",
    "size": r"area|size|m2|m²|sqm|capacity|fläche|surface|superficie|área|площадь|面積|面积",
    "area": r"area|m2|m²|sqm|fläche|surface|superficie|área|площадь|面積|面积",
    "pin": r"pin(?:ned)?|fixed",
    "forbid": r"forbid(?:den)?|not in",
    "today": r"today|current|now|present|old|existing|from",
    "later": r"new|proposed|planned|future|target|after|to",
    "stop": r"(?:step|stop|op|operation|station|visit|machine|dept|department)s? ?\d*|\d+(?:st|nd|rd|th)?",
    "place": r"machines?|stations?|depts?|departments?|work ?cent(?:re|er)s?|rooms?|locations?|resources?",
    "path": r"sequence|path|routing|routes?",
    "order": r"seq(?:uence)?|step|order|op(?:eration)?",
    "route": r"routes?|parts?|products?|jobs?|items?|patients?",
    "note": r"notes?|comments?|remarks?|description|bemerkung(?:en)?|備考",
}
# How well a heading fits a kind of column.
MENTIONS, BEGINS, IS = 1, 2, 3
_TOTAL = re.compile(
    r"(?:(?:grand|row|column|col|sub) ?)?(?:totals?|sum|summe|gesamt|totale|totaal|somme|suma|σ|∑|合計|計)"
    r"(?:[ (]+(?:from|to|in|out|trips|flows?|sent|received)\)?)?[:.]?"
)


def _has(words: str, text: str) -> bool:
    return re.search(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])", text) is not None


def role(title: str) -> str | None:
    """What a sheet's name or a title says that its table is, if it says just one thing."""
    text = key(re.sub("(?<=[a-z])(?=[A-Z])", " ", title[:200]))
    if _has(r"trip costs?|costs? per trip", text):
        return "trip-cost"
    for titles in (_MAIN_TITLES, _OTHER_TITLES):
        if found := [name for name, words in titles.items() if _has(words, text)]:
            # Distances, too, go from and to.
            found = ["distance"] if "distance" in found and not _has("flows?|trips?|traffic", text) else found
            return found[0] if len(found) == 1 or titles is _OTHER_TITLES else None
    return None


def may_have_distances(text: str) -> bool:
    """A quick look through a whole file for the title of a table of distances."""
    lower = text.lower()
    return any(stem in lower for stem in ("dist", "entfernung", "距離"))


def fit(heading: str, *kinds: str) -> int:
    """IS for "Area (m²)", BEGINS for "Area needed", MENTIONS for "Required area", and else 0."""
    text = key(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:200]).replace("_", " "))
    words = "|".join(_COLUMNS[kind] for kind in kinds)
    if re.fullmatch(rf"(?:{words})(?: ?[(\[].*[)\]])?[:.]?", text):
        return IS
    if re.match(rf"(?:{words})(?![^\W_]|-ray)", text):
        return BEGINS
    return MENTIONS if _has(words, text.replace("-ray", "ray")) else 0


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(key(cell)) is not None


def mentions_total(cell: str) -> bool:
    return any(map(is_total, cell.replace("_", " ").split()))
