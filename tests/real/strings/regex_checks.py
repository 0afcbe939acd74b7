"""Regular expressions and their replacements against `re`."""

import ast
import re
import sys
import sysconfig
from pathlib import Path

from asking import Differences, attempt, is_valid, mixtures, read

# Where each function takes its flags.
FUNCTIONS = {"compile": 1, "match": 2, "fullmatch": 2, "search": 2, "findall": 2, "finditer": 2}
FUNCTIONS |= {"split": 3, "sub": 4, "subn": 4, "_lazy_re_compile": 1}
LETTERS = {re.ASCII: "a", re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}
# Every string in these files is taken as a pattern: the tests of `re`, and Pygments' lexers.
ALL_PATTERNS = re.compile(r"test/(test_re|re_tests)\.py$|pygments/lexers/[a-z]\w*\.py$")
CALL = re.compile(rb"re[._](%s)\(|Regex|match=" % "|".join(FUNCTIONS).encode())


def is_string(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str | bytes)


def patterns_in(path):
    source = path.read_bytes()
    takes_all = ALL_PATTERNS.search(path.as_posix())
    tree = attempt(ast.parse, source) if takes_all or CALL.search(source) else None
    nodes = list(ast.walk(tree)) if tree else []
    assignments = [node for node in nodes if isinstance(node, ast.Assign)]
    constants = {getattr(node.targets[0], "id", None): node.value for node in assignments}
    for node in nodes:
        if takes_all and is_string(node):
            yield node.value, 0
        if not isinstance(node, ast.Call):
            continue
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        keywords = {keyword.arg: keyword.value for keyword in node.keywords}
        candidates, flags = [keywords.get("match")], 0
        if name in FUNCTIONS:
            candidates = node.args[:1]
            for written in [*node.args[FUNCTIONS[name] :], keywords.get("flags")]:
                for word in re.findall(r"\b[A-Z]+\b", ast.unparse(written) if written else ""):
                    flags |= getattr(re, word, 0) & sum(LETTERS)
        elif name.endswith("Regex"):
            candidates = node.args[1:2]
        for candidate in candidates:
            value = constants.get(candidate.id) if isinstance(candidate, ast.Name) else candidate
            if is_string(value):
                yield value.value, flags


def compare(patterns, least_examples):
    with Differences(least_examples) as differences:
        for pattern, flags in patterns:
            reading = read("regex", pattern, "".join(LETTERS[f] for f in LETTERS if f & flags))
            compiled = attempt(re.compile, pattern, flags)
            if reading is None:
                differences.compare(pattern, "not read", len(pattern) > 65536 and "not read")
                continue
            differences.compare(pattern, reading["fault"] is None, compiled is not None)
            if compiled is None:
                continue
            names = {number: name for name, number in compiled.groupindex.items()}
            groups = [names.get(number + 1) for number in range(compiled.groups)]
            differences.compare(pattern, reading["groups"], groups)
            for example in differences.examples_of(reading):
                text = example["result"] if isinstance(pattern, str) else example["result"].encode()
                differences.compare((pattern, text), True, bool(compiled.fullmatch(text)))


def compare_folder(folder, least):
    paths = [p for p in folder.rglob("*.py") if "site-packages" not in p.relative_to(folder).parts]
    patterns = {pattern for path in paths for pattern in patterns_in(path)}
    assert len(patterns) >= least, f"only {len(patterns)} patterns were found"
    print(f"{len(patterns)} patterns", file=sys.stderr)
    compare(sorted(patterns, key=repr), least_examples=200)


def standard_library():
    compare_folder(Path(sysconfig.get_path("stdlib")), least=400)


def installed_libraries():
    compare_folder(Path(sysconfig.get_path("purelib")), least=10_000)


def random_patterns():
    pieces = r"""a b é 1 - , : < > = ! # . ^ $ | * + ? { } {2} {1,3} {3,1} {,} [ [^ ] [a-c] ( ) ) ) (a)
        (?: (?> (?= (?! (?<= (?<! (?P<n> (?P=n) (?(1) (?(n) (?# (? (?i) (?x) (?a) (?u) (?L) (?s: (?-x:
        (?x: \ \d \W \s \b \B \A \Z \1 \2 \0 \18 \101 \777 \x41 \x4 \u00e9 \N{DASH} \N{COMMA} \n \. \e
    """.split()  # noqa: SIM905
    patterns = mixtures([*pieces, " ", "\n"], count=30_000, longest=7)
    patterns += [pattern.encode("latin-1") for pattern in patterns[::5]]
    compare([(pattern, 0) for pattern in patterns], least_examples=500)


def replacements():
    match = re.match("(?P<n>.)" + "(.)" * 98, "x" * 99)
    pieces = r"\ \ \g< \g<n> \g<1> \g > 0 1 4 7 8 a q - é".split()  # noqa: SIM905
    letters = [f"\\{chr(code)}" for code in range(32, 127)]
    with Differences(least_examples=0) as differences:
        for template in letters + mixtures(pieces, count=4000, longest=4):
            # Which groups there are is known only with the pattern.
            if not re.search(r"\\g<([aqé]\w*|\d{3,})>", template):
                is_accepted = attempt(match.expand, template) is not None
                differences.compare(template, is_valid(read("replacement", template)), is_accepted)
