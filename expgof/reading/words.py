"""The words by which people name columns, units and outcomes."""

import re
import unicodedata


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_MISSING_WORDS = "NA N/A NaN null None nil NaT #N/A #NA #NV <NA> n.a. n/a. missing \\N - -- – — . ?"
MISSING = sorted(
    {"", *(form for word in _MISSING_WORDS.split() for form in (word, word.lower(), word.upper(), word.title()))}
)
FORMULA_ERROR = r"#[¡¿]?[^\s!?#][^!?#]{1,14}[!?]|#N/[DBT]|#Н/Д"
"""A spreadsheet's error in any language, such as #REF!, #DIV/0! or #¿NOMBRE?. It counts as a missing value."""

_SPELLINGS = {
    "nanoseconds": "ns nanosecond",
    "microseconds": "µs μs microsecond",
    "milliseconds": "ms msec millisecond",
    "seconds": "s sec secs second sek sekunden secondes segundos",
    "minutes": "min mins minute minuten minutos",
    "hours": "h hr hrs hour std stunden heures horas ore uur godziny godz hodiny часы часов ч",
    "days": "d day tage jours días dias tagen giorni dagen dni дни дней сутки",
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
    "dauer zeit durée duree temps tiempo duración tempo durata standzeit czas čas doba время наработка"
)
CLOCK = _set("date timestamp datetime datum fecha epoch дата")
IDENTIFIER = _set("id ids no nr num index idx serial sn row rownames obs unnamed key code zip lfd")
SUBJECT = _set(
    "unit item subject patient case sample specimen observation record number ticket part machine device pump run "
    "trial rank order"
)
MACHINE = _set(
    "id machine pump unit engine asset equipment device system serial sn vehicle truck car bus aircraft plane turbine "
    "motor compressor server host tag subject patient maschine anlage pumpe gerät pompe moteur bomba máquina equipo"
)
PLAIN_COUNT = _set(
    "count counts qty quantity freq frequency frequencies anzahl häufigkeit menge stückzahl cantidad frecuencia "
    "quantité fréquence effectif effectifs frequenza quantità aantal liczba počet количество частота"
)
COUNT = PLAIN_COUNT | _set("n number units weight weights failures")
WEIGHT = _set("w wt wts cnt nb num")
OF_UNITS = _set("of in state no number unit units items parts failure failures observed absolute class der de")
"""What may stand beside a word for a count and leave it plain. A "cycle count" is something else."""
LOWER = _set("lower low lo left l lb last untere inférieure inf inferior")
UPPER = _set("upper high hi right r u ub found first obere supérieure sup superior")
ENTRY = _set("entry truncation truncated entered eintritt")
START = _set(
    "start begin beginning from initial installed bought purchase enrolled tstart ageentry beginn von début inicio"
)
END = _set("end stop exit to final tstop ende bis fin")
LIMIT = _set("cutoff limit max maximum longest possible window gate")
LIFE = _set(
    "life lives lifetime lifetimes lifespan duration durations ttf tbf ttr survival wait waiting gap gaps between "
    "interval interarrival latency downtime futime lebensdauer standzeit dauer durée duree duración durata"
)
"""The names that cannot mean the readings of a clock, as "time" and "hours" can."""
METER = CLOCK | _set("meter odometer reading readings cumulative cum clock arrival arrivals zählerstand compteur")
EVENT = _set(
    "event events status state censor censored censoring cens cnsr failed failure fail dead death died delta observed "
    "relapse outcome suspended ereignis zensiert ausfall zustand ausgefallen broken deceased relapsed "
    "censure censuré censura censurado état etat statut estado stato défaillance panne fallo falla отказ статус"
)
NAMES_CENSORING = _set("censuré censurado censored suspended suspension zensiert alive survived running cnsr")
NAMES_EITHER = _set("cens censor censoring censorship censure censura zensur zensierung")
NAMES_EVENT = _set(
    "event failed failure fail dead death died deceased delta observed relapse relapsed broken ereignis ausfall "
    "ausgefallen défaillance panne fallo falla отказ"
)
"""Under these, 1 or "yes" can only mean that the event was seen."""

CAUSE = _set("cause reason mode result ursache grund motif causa")
FAILURES = NAMES_EVENT | _set(
    "failures fails deaths events returns returned claims cracked defective ausfälle défaillances fallos fallas décès"
)
REMOVALS = NAMES_CENSORING - {"alive", "survived", "running"} | _set(
    "withdrawn withdrawals removed removals lost censor cens suspensions dropouts entnommen retirés retirados"
)
AT_RISK = _set(
    "risk atrisk inspected tested checked examined total entering alive surviving survivors survived survival running "
    "remaining working geprüft bestand inspectés"
)
AGE = _set("age alter âge edad età idade leeftijd wiek возраст")
CUMULATIVE = _set("cumulative cum cumul cumulated kumuliert cumulé acumulado")
PERCENT = _set("percent percentage pct prozent")

COVARIATE = _set(
    # What subjects are, or are given.
    "sex gender male female man woman race ethnicity ethnic married marital smoker smoking smoke diabetes diabetic "
    "hypertension treatment treat treated trt tx rx therapy drug dose placebo control arm group grp cohort stage grade "
    "obese alcohol vaccine chemo radiation hormone member premium student veteran homeowner weekend night season "
    "urban rural education insured exposed exposure diet species strain eye side age birth born dob "
    # What parts are, and where they run.
    "type model batch lot line shift site plant region location supplier vendor manufacturer brand make material "
    "indoor outdoor lubricated colour color variant method machine "
    "design version coating coated operator center centre country plan category class block stratum condition "
    # What is measured.
    "weight wt height bmi mass kg temperature temp voltage volt volts kv current load stress pressure humidity speed "
    "size length width thickness diameter price cost income score level rating "
    # The commonest of these in other languages.
    "geschlecht behandlung gruppe raucher alter gewicht typ charge schicht standort lieferant temperatur spannung "
    "sexe traitement groupe fumeur âge poids température fournisseur sexo género genero tratamiento grupo fumador edad "
    "peso tipo lote turno temperatura proveedor sesso trattamento gruppo età tratamento idade geslacht groep leeftijd "
    "behandeling płeć grupa wiek пол группа возраст вес"
)
"""Names that are familiar as covariates. The list only spares questions: a name that it lacks is asked about."""
FAMILIAR_LABELS = _set("m f w low medium high left right")

YES = _set("1 true t yes y ja wahr oui vrai si sí x tak да")
NO = _set("0 false f no n nein falsch non faux falso nie нет")
SEEN = _set(
    "f failed failure fail fails event dead death died d deceased observed relapse relapsed broken exact complete "
    "uncensored ausfall ausgefallen defekt défaillant défaillance panne fallo falla fallado guasto отказ"
)
CENSORED = _set(
    "s suspended suspension susp running censored censor c rc alive survived survivor working operating ok active "
    "ongoing lost withdrawn + right-censored zensiert läuft intakt censuré suspendu censurado suspendido funcionando "
    "работает"
) | {
    "right censored",
    "still running",
    "in service",
    "not failed",
    "no failure",
    "in betrieb",
    "en service",
    "en servicio",
}
STILL_GOING = (CENSORED - _set("s c rc + lost withdrawn")) | _set("open present current now offen")
"""What people write in place of an end that has not come."""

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


def is_known_word(word: str) -> bool:
    return any(fold(word) in known for known in (UNITS, LIFETIME, CLOCK, COUNT, EVENT))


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
