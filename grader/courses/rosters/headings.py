"""What registries and LMSs call the columns of a class list."""

import re
import unicodedata
from collections.abc import Sequence

_LONGEST = 200  # characters of a heading that are looked at
_NUMBER = "(id|idnumber|number|num|nr|no|code)"
# Without case, accents, spaces or punctuation. Of several columns, the earliest pattern wins.
_NAMES = {
    "student_id": (
        f"sisuserid|sisid|orgdefinedid|student{_NUMBER}|idnumber|emplid|matrikel(nummer|nr)?",
        f"(matric|matriculation|registration|reg|roll|enroll?ment|admission|candidate){_NUMBER}",
        f"(university|campus|banner|person|school|institution){_NUMBER}|studentnummer|idnummer"
        "|numerodidentification|n(umero|o)?d?etudiant|numerodeid|matricula|matricola|学号",
        "id|sid|uid|uin|puid|perm|pid",
        "number",
    ),
    "email": (
        "(student|university|campus|school|institutional|preferred|primary)?e?mail(address|id)?",
        "emailadres(se)?|courriel|adressedecourriel|(direccionde)?correo(electronico)?"
        "|enderecodeemail|indirizzoemail|邮箱",
    ),
    "username": ("sisloginid|loginid|login|username|netid|anmeldename|benutzername", "userid"),
    "first_name": (
        "(student|legal)?(firstnames?|givennames?|forenames?)|first|fname"
        "|vorname|prenom|voornaam|nombres?|nome",
        "preferred(first)?name",
    ),
    "last_name": (
        "(student|legal)?(lastname|familyname|surname)|last|lname"
        "|nachname|familienname|nomdefamille|achternaam|apellidos?|sobrenome|cognome",
    ),
    "name": (
        "(student|full|studentfull|display|sortable)name|name(ofstudent|lastfirst)?|nom|naam|姓名",
        "firstname(lastname|surname)|(lastname|surname)firstname|student|learner",
    ),
    "section": (
        f"(course|class|lab)?section(s|name|{_NUMBER})?|sec|sect",
        "(tutorial|lab|class)?groups?|tutorial|gruppen?|groupes?|grupos?",
    ),
    "role": ("(course)?role(name)?s?",),
    "status": ("(enroll?ment|registration|reg)?status",),
}


def folded(text: str) -> str:
    """Letters and digits alone, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def is_canvas(row: Sequence[str]) -> bool:
    return any(folded(cell[:_LONGEST]) == "sisloginid" for cell in row)


def columns_of(row: Sequence[str]) -> dict[str, int]:
    """Where each part of a person is, if this is a row of headings. Otherwise empty."""
    if any("@" in cell or cell.isdigit() for cell in row[:3]):
        return {}
    words = [folded(re.sub(r"\(.*\)", "", cell[:_LONGEST].replace("#", " no"))) for cell in row]
    if is_canvas(row):  # its "ID" is its own number, which no registry knows
        words = ["" if word == "id" else word for word in words]
    found = {part: _find(patterns, words) for part, patterns in _NAMES.items()}
    columns = {part: at for part, at in found.items() if at is not None}
    for half, other in (("first_name", "last_name"), ("last_name", "first_name")):
        if half in columns and other not in columns and "name" in columns:
            whole = words[columns["name"]] not in ("name", "nom", "naam")
            if whole or words[columns[half]].startswith("preferred"):
                del columns[half]
            else:  # as in "Name, Vorname"
                columns[other] = columns.pop("name")
    return columns if columns.keys() - {"section", "role", "status"} else {}


def _find(patterns: Sequence[str], words: Sequence[str]) -> int | None:
    places = (at for each in patterns for at, word in enumerate(words) if re.fullmatch(each, word))
    return next(places, None)
