//! What is inside the quotes: small languages, recognised by their use, and names.

use expect_test::expect;
use serde_json::json;

use crate::support::pointed;

#[track_caller]
fn check(fixture: &str) {
    pointed::check(fixture, json!({ "runtimeHelper": false }));
}

fn hovers(fixture: &str) -> Vec<(String, String, String)> {
    pointed::hovers(fixture, json!({ "runtimeHelper": false }))
}

/// The cards without their footers, which name the interpreter's version.
fn cards(fixture: &str) -> String {
    let cards = hovers(fixture).into_iter().map(|(_, range, hover)| {
        let body = hover.rsplit_once("\n---\n").unwrap().0;
        let lines: Vec<_> = body.lines().filter(|line| !line.is_empty()).collect();
        format!("@ {range}\n{}\n", lines.join("\n"))
    });
    cards.collect()
}

#[test]
fn the_piece_comes_first_and_the_whole_follows() {
    let fixture = r#"
import datetime, glob, logging, re, struct
datetime.date.today().strftime("%Y %¦j")
re.compile(r"(?P<year>\d{4})-(¦?:0\d|1[0-2])\b", re.I)
re.sub(r"(\w+)@", r"<\¦1>", "")
print(f"{3.5:>10¦,.2f}")
"{0.name!r:¦^{width}}".format(1, width=2)
"%s has ¦%05.1f" % ("a", 2.0)
logging.Formatter("%(asctime)s %(¦levelname)-8s %(message)s")
struct.pack("<I2¦H4s")
glob.glob("src/¦**/test_[a-c]*.py", recursive=True)
open("a", "r¦+b")
"#;
    expect![[r#"
        @ %j
        **`%j`**: Day of the year, `001` to `366`.
        Format for writing a date or time. It writes Sunday 9 March 2031 as `2031 068`.
        - `%Y`: Year with its century.
        - `%j`: Day of the year, `001` to `366`.
        @ (?:
        **`(?:0\d|1[0-2])`**: A non-capturing group. It holds its parts together, and gets no number.
        Regular expression with 1 group, ignoring case. It matches `1234-01`, for example.
        - `(?P<year>\d{4})`: Capturing group 1, named `year`.
          - `\d{4}`: A digit, exactly 4 times.
        - `-`: The character `-`.
        - `(?:0\d|1[0-2])`: A non-capturing group.
          - `0`: The character `0`.
          - `\d`: A digit.
          - `|`: Or.
          - `1`: The character `1`.
          - `[0-2]`: Any of `0` to `2`.
        - `\b`: A word boundary.
        @ \1
        **`\1`**: The text that group 1 matched, `(\w+)`. It is empty if the group took no part in the match.
        Replacement for each match.
        @ ,
        **`,`**: Thousands separated by `,`.
        Format spec. `>10,.2f` writes `1234.5678` as `"  1,234.57"`.
        - `>`: Right-aligned within the width.
        - `10`: At least 10 characters wide.
        - `,`: Thousands separated by `,`.
        - `.2`: Precision: rounded to 2 decimal places.
        - `f`: A fixed-point number.
        @ ^
        **`^`**: Centred within the width.
        Template for `str.format`.
        - `{0.name!r:^{width}}`: Positional argument 0, then its attribute `name`.
          - `!r`: Converted with `repr()` first.
          - `^`: Centred within the width.
          - `{width}`: At least {…} characters wide, by the keyword argument `width`.
        @ %05.1f
        **`%05.1f`**: A fixed-point number, rounded to 1 decimal place, padded with zeros to 5 characters.
        `printf`-style format. `%05.1f` writes `7.5678` as `007.6`.
        - `%s`: Text from `str()`.
        - `%05.1f`: A fixed-point number, rounded to 1 decimal place, padded with zeros to 5 characters.
        @ %(levelname)-8s
        **`%(levelname)-8s`**: The level's name: `DEBUG`, `INFO`, `WARNING`, `ERROR` or `CRITICAL`; left-aligned in 8 characters.
        Format of a log line. A warning comes out as `2031-03-09 14:05:07,250 WARNING  Too hot`.
        - `%(asctime)s`: The time of the record.
        - `%(levelname)-8s`: The level's name: `DEBUG`, `INFO`, `WARNING`, `ERROR` or `CRITICAL`; left-aligned in 8 characters.
        - `%(message)s`: The message, with its arguments filled in.
        @ 2H
        **`2H`**: 2 values, each an unsigned short, 2 bytes, at offset 4. It is an `int` from 0 to 65,535.
        Layout of binary data. It holds 4 values in 12 bytes.
        - `<`: Little-endian: the least significant byte comes first.
        - `I`: An unsigned int, 4 bytes, at offset 0.
        - `2H`: 2 values, each an unsigned short, 2 bytes, at offset 4.
        - `4s`: One `bytes` value of 4 bytes, at offset 8.
        @ **/
        **`**/`**: This folder and its subfolders at any depth (recursive).
        Pattern for paths. It matches `src/a/b/test_aname.py`, for example.
        - `src/`: The text `src/`.
        - `**/`: This folder and its subfolders at any depth (recursive).
        - `test_`: The text `test_`.
        - `[a-c]`: One character: `a` to `c`.
        - `*`: Any characters, or none, within one name.
        - `.py`: The text `.py`.
        @ +
        **`+`**: Update: both read and write.
        File mode. `r+b` reads and writes bytes from the start, keeps the content, and raises `FileNotFoundError` if the file is missing.
        - `r`: Read.
        - `+`: Update: both read and write.
        - `b`: Binary: `bytes`, with no encoding and no change to line ends.
    "#]].assert_eq(&cards(fixture));
}

#[test]
fn a_broken_string_shows_what_can_be_read_and_where_it_breaks() {
    check(
        r#"
import re, struct, time
re.compile(r"¦\d+(a|b")  #=> A digit && Breaks at character 4**, `(`: This group is never closed
re.compile(r"a¦\qb")  #=> has no such escape && @\q
re.compile(r"¦(?<name>a)")  #=> `(?P<name>…)`
re.compile(r"(?<=¦a+)b")  #=> one fixed length
re.sub("(a)", r"¦\2", "")  #=> The pattern has no group 2
time.strftime("%S.¦%f")  #=> Only `datetime` has it
f"{1:¦.2d}"  #=> This type does not go with a precision
"100¦%" % ()  #=> `%%`
struct.pack("I¦<")  #=> only at the very start
open("a", "r¦w")  #=> cannot be combined with the `r`
re.compile("¦\bword")  #=> use a raw string
"#,
    );
    let half_typed = hovers("import re\nre.compile(r\"¦\\d+(a\n");
    assert!(half_typed[0].2.contains("A digit") && half_typed[0].2.contains("never closed"));
}

#[test]
fn a_long_string_lists_the_pieces_around_the_cursor() {
    let (before, after) = (r"\d".repeat(40), r"\s".repeat(40));
    let card = cards(&format!("import re\nre.compile(r'{before}¦\\w{after}')\n"));
    let items: Vec<_> = card.lines().filter(|line| line.starts_with("- ")).collect();
    assert_eq!(items.len(), 20, "{card}");
    assert_eq!(items[0], "- … 31 more before");
    assert_eq!(items[10], r"- `\w`: A word character.");
    assert_eq!(items[19], "- … 32 more after");
}

#[test]
fn escapes_joins_and_fields_map_to_their_place() {
    check(
        r#"
import re
re.compile("\x41\t\\¦d+z")  #=> A digit, one or more times && @\\d+
re.compile(b"\xff¦\\w")  #=> only `a` to `z` && @\\w
re.compile("(a" 'b¦)' r"?")  #=> Capturing group 1, optional && @)
re.compile("^" + name + r"¦\s*$")  #=> A whitespace character && fills in && !Breaks
re.compile(rf"{name}¦\d{{2,{most}}}")  #=> A digit, 2 to {…} times && @\d{{2,
re.compile(name + r"¦(a)\2")  #=> A capturing group. && !group 1 && !no group
re.compile(rf"a{¦re}")  #=> import re && !Regular expression.
re.compile(r"%s¦\b" % name)  #=> A word boundary
re.compile(r"¦%s\b" % name)  #=> Text from `str()`
re.compile(r"{}¦\d{{2}}".format(name))  #=> exactly 2 times
re.compile(r"""
    \d+   # (digits
    ¦[.] \d*  #=> The character `.` && verbose && !Breaks
""", re.X | re.S)
"#,
    );
}

#[test]
fn a_string_is_known_by_the_parameter_that_it_fills() {
    check(
        r#"
import fnmatch, glob, gzip, logging, logging.config, pathlib, re, unittest
from datetime import datetime
from re import search as find
find(string="a", pattern="¦.")  #=> Any character except a newline
find("¦.", "a", re.DOTALL)  #=> Any character, even a newline
find("a", "¦.")  #=> !Any character
"a.b".split("¦.")  #=> !Any character
re.compile("a").search("¦.")  #=> !Any character
re.escape("¦.")  #=> !Any character except
re.compile("¦plain text")  #=> re.compile( && !The text
[word for word in re.split(r"¦\W", "")]  #=> Any character except a letter
assert find, "Found ¦%d" % 1  #=> A decimal integer
unused = r"¦\d+ %Y"  #=> nothing
def compile(pattern): ...
compile("¦.")  #=> !Any character
datetime.strptime("¦%d", "%d")  #=> !Day of the month
datetime.strptime("1", "¦%d")  #=> Day of the month && reads text such as `09`
unknown.strftime("¦%d" if short else "%A")  #=> Day of the month
glob.glob("¦**/a")  #=> only with `recursive=True`
pathlib.Path().rglob("¦*.py")  #=> within one name && `a/b/name.py`
fnmatch.filter([], "¦*.py")  #=> includes `/`
gzip.open("a", "¦w")  #=> writes bytes
pathlib.Path().open("¦w")  #=> writes text
log = logging.getLogger()
log.info("Fired ¦%d pots", 1)  #=> A decimal integer
log.info("¦Fired %d pots", 1)  #=> !printf
log.info("100¦% done")  #=> !printf
logging.Formatter("{¦lineno:4d}", style="{")  #=> The line number && `"  42"`
logging.config.dictConfig({"formatters": {"a": {"format": "$¦name", "style": "$"}}})  #=> logger's name
class Coloured(logging.Formatter):
    def __init__(self):
        super().__init__("%(¦name)s")  #=> The logger's name
class Case(unittest.TestCase):
    def test(self):
        self.assertRaisesRegex(ValueError, "a¦$")  #=> The end of the text
"#,
    );
}

#[test]
fn a_constant_is_known_by_where_it_is_used() {
    check(
        r#"
import re, struct
from datetime import date
WORD = r"[a-z]+¦\b"  #=> A word boundary
PART = r"¦\d+"  #=> A digit && with 1 group
WHOLE = rf"^({PART})$"
FLAGS = re.M | re.I
LINE = "a¦$"  #=> The end of a line && ignoring case
GREETING = "Hello, {¦name}"  #=> The keyword argument `name`
grown = "(¦a"  #=> The character `a` && !Breaks
grown += ")"
re.compile(grown)
SHADOWED = "¦."  #=> nothing
def scan(SHADOWED, day: date, form="¦%d"):  #=> Day of the month
    re.findall(WORD, ""), re.match(WHOLE, ""), re.match(LINE, "", FLAGS), re.match(SHADOWED, "")
    return day.strftime(form), GREETING.format(name=1)
FORMS = {"day": "¦%j", "other": "%m"}  #=> Day of the year
date.today().strftime(FORMS["day"])
for form in ("%Y", "¦%y"):  #=> Year without its century
    date.today().strftime(form)
class Header:
    LAYOUT = ">¦H"  #=> An unsigned short
    def read(self, data):
        return struct.unpack(self.LAYOUT, data)
PAIR = re.compile("(a)(?P<rest>b+)")
PAIR.sub(r"¦\g<rest>", "")  #=> `(?P<rest>b+)`
"#,
    );
}

#[test]
fn the_type_of_a_field_decides_what_its_spec_means() {
    check(
        r#"
from datetime import datetime
class Money:
    def __format__(self, spec): ...
now, name, price = datetime.now(), "a", Money()
print(f"{now:%H:¦%M}")  #=> Minute && @%M
print(f"{now = :¦%d}")  #=> Day of the month
print(f"{unknown:¦%Y}")  #=> Year with its century
print(f"{unknown:.1¦%}")  #=> A percentage && `25.7%`
print(f"{name:¦.3}")  #=> cut to 3 characters
print(f"{1.5:¦.3}")  #=> 3 significant digits
print(f"{price:¦euros}")  #=> !Breaks
print(f"{price:¦>9}")  #=> Right-aligned
print(f"{1.5:{name}.2¦f}")  #=> A fixed-point number
print(f"{name!¦r}")  #=> repr && !flush
print(f"{now.strftime('¦%j')}")  #=> Day of the year
"#,
    );
}

#[test]
fn names_in_strings_show_their_target() {
    check(
        r#"
import importlib
from unittest import mock
from billing import cards
from billing.cards import Card, charge
__all__ = ["¦charge"]  #=> Takes the amount. && @charge
__all__ += ["¦Card"]  #=> A way to pay.
__all__.append("¦absent")  #=> !Takes
mock.patch("billing.cards.¦charge")  #=> Takes the amount. && @charge
mock.patch("billing.¦cards.charge")  #=> Stored cards. && @cards
mock.patch("billing.cards.Card.¦expire")  #=> Ends it.
mock.patch("billing.cards.os.¦getcwd")  #=> os.getcwd
mock.patch("billing.cards.¦absent")  #=> !Stored cards.
mock.patch.object(Card, "¦expire")  #=> Ends it.
TARGET = "billing.cards"
mock.patch(f"{TARGET}.¦charge")  #=> Takes the amount.
getattr(cards, "¦charge")  #=> Takes the amount.
hasattr(Card(), "¦expire")  #=> Ends it.
getattr(Card(), "a", "¦expire")  #=> !Ends it.
importlib.import_module("billing.¦cards")  #=> Stored cards.
importlib.import_module(".¦cards", "billing")  #=> Stored cards.
print("billing.¦cards")  #=> !Stored cards.
MIDDLEWARE = ["billing.cards.¦Card"]  #=> A way to pay.
CACHES = {"default": {"BACKEND": "billing.cards.¦Card"}}  #=> A way to pay.
CACHES = {"default": {"LOCATION": "billing.cards.¦Card"}}  #=> nothing
def test(monkeypatch):
    monkeypatch.setattr("billing.cards.¦charge", None)  #=> Takes the amount.
    monkeypatch.setattr(cards, "¦charge", None)  #=> Takes the amount.
--- billing/__init__.py
--- billing/cards.py
"Stored cards."
import os
def charge(amount):
    "Takes the amount."
class Card:
    "A way to pay."
    def expire(self):
        "Ends it."
"#,
    );
}

#[test]
fn keys_of_typed_dicts_show_their_item() {
    check(
        r#"
from typing import NotRequired, TypedDict
class Address(TypedDict):
    street: str
    "With its number."
class Parcel(TypedDict):
    grams: int
    "With the wrapping."
    to: NotRequired[Address]
def send(parcel: Parcel, others: list[Parcel] | None, plain: dict[str, int]) -> Parcel:
    parcel["¦grams"]  #=> With the wrapping. && @grams
    parcel["to"]["¦street"] = ""  #=> With its number.
    parcel["¦grams"] += 1  #=> With the wrapping.
    parcel.get("¦grams")  #=> With the wrapping.
    if "¦grams" in parcel: ...  #=> With the wrapping.
    parcel["¦keys"]  #=> nothing
    plain["¦grams"]  #=> nothing
    return {"¦grams": 1}  #=> With the wrapping.
first: Parcel = {"to": {"¦street": ""}}  #=> With its number.
first: Parcel = {"to": "¦grams"}  #=> nothing
send({"¦grams": 1})  #=> With the wrapping.
send(first, others=[{"¦grams": 1}])  #=> With the wrapping.
send(first, None, {"¦grams": 1})  #=> nothing
"#,
    );
}
