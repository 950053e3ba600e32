"""The words by which people name columns, units and outcomes."""

import re
import unicodedata


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_SPELLINGS = {
    "nanoseconds": "ns nanosecond",
    "microseconds": "µs μs microsecond",
    "milliseconds": "ms msec millisecond",
    "seconds": "s sec secs second sek sekunden secondes segundos",
    "minutes": "min mins minute minuten minutos",
    "hours": "h hr hrs hour std stunden heures horas",
    "days": "d day tage jours días dias",
    "weeks": "wk wks week wochen semaines semanas",
    "months": "mo month monate mois meses",
    "years": "y yr yrs year jahre ans años",
    "cycles": "cycle zyklen",
    "km": "kilometres kilometers",
    "miles": "mi mile",
    "revolutions": "revs",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}

LIFETIME = _set(
    "time times life lives lifetime lifetimes lifespan duration durations ttf tbf ttr survival wait waiting gap gaps "
    "interval interarrival latency uptime downtime runtime elapsed futime mileage value values laufzeit lebensdauer "
    "dauer zeit durée duree temps tiempo duración tempo"
)
CLOCK = _set("date timestamp datetime datum fecha epoch")
IDENTIFIER = _set("id ids no nr num index idx serial sn row rownames obs unnamed key code zip lfd")
SUBJECT = _set(
    "unit item subject patient case sample specimen observation record number ticket part machine device pump run "
    "trial rank order"
)
COUNT = _set("count counts qty quantity n freq frequency number units anzahl menge weight weights failures cantidad")
EVENT = _set(
    "event events status state censor censored censoring cens cnsr failed failure fail dead death died delta observed "
    "relapse outcome suspended ereignis zensiert ausfall zustand"
)
NAMES_CENSORING = _set("censored suspended suspension zensiert alive survived running cnsr")
NAMES_EITHER = _set("cens censor censoring")

YES = _set("1 true t yes y ja wahr oui vrai si sí x")
NO = _set("0 false f no n nein falsch non faux")
SEEN = _set(
    "f failed failure fail fails event dead death died d deceased observed relapse relapsed broken exact complete "
    "uncensored ausfall ausgefallen defekt"
)
CENSORED = _set(
    "s suspended suspension susp running censored censor c rc alive survived survivor working operating ok active "
    "ongoing lost withdrawn + right-censored zensiert läuft intakt"
) | {"right censored", "still running", "in service"}

SUMMARY = re.compile(
    r"(grand |sub-?)?(totals?|totale|sum|summe|gesamt|insgesamt|somme|suma|mean|average|avg|mittelwert|"
    r"durchschnitt|moyenne|promedio|median|std\.?( ?dev\.?)?|n|stdev|sd|standard deviation|min|max|minimum|maximum|"
    r"count|mtbf|mttf|合计|合計|итого)"
    r"( (time|life|lifetime|hours|days|value|of [\w ]+))?\s*(\(.*\))?\s*([:=].*|\s\d.*)?",
    re.IGNORECASE,
)


def fold(text: str) -> str:
    """The form in which two names are compared."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def split_words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])))


def names_lifetime(name: str) -> bool:
    return any(word in LIFETIME or (word in UNITS and len(word) > 1) for word in split_words(name)) or (
        unit_in_name(name) is not None
    )


def unit_in_name(name: str) -> str | None:
    """The unit in "hours", "Laufzeit (h)" or "wait_min"; none in "min_wait" or "km per hour"."""
    words = split_words(name)
    if not words or "/" in name or {"per", "million", "millions", "thousand", "thousands", "k"} & set(words):
        return None
    if re.search(r"10(0|\^)", name):
        return None
    if bracketed := re.search(r"[(\[]\s*(?:in )?([^\W\d_]+)\.?\s*[)\]]", name):
        return UNITS.get(fold(bracketed[1]))
    if words[-1] in UNITS and (len(words[-1]) > 1 or (len(words) > 1 and words[-2] in LIFETIME | {"in"})):
        return UNITS[words[-1]]
    return words[0] if words[0] in _SPELLINGS else None
