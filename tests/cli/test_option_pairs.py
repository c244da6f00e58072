"""Every pair of options of every command: each of the two changes the outcome, or the pair is refused.

The options come from the commands themselves. A new one may need a value in `VALUES`, and an input on which
it matters: another template in `FORMS`, or a way to save words in `saved_word`.
"""

import json
import random
import re
from functools import cache
from itertools import permutations
from pathlib import Path

import click
import pytest
from inprocess import scatfact

from scatfact.cli.app import COMMANDS, app
from scatfact.cli.output import Output
from scatfact.cli.workers import Workers
from scatfact.reads.channel import Channel
from scatfact.workers import parallel

OR_LITERAL = " (if each line is a word as it stands, use --literal)"
READS = [
    "--reference [ACGTTGCATG,TTGACNCAGT] [ACGTGCATG,CATGCACGT,ACGTTGCATG,ACGTATG,TTGACACAGT,GGACGTTGCATGAA]",
    "--reference {ACGTTGCATG} {CATGCACGT}",
    "--reference {TTGAACCTNG} {CTTGACTAG} --max-edits 4",
    "--reference {TTGARCCTAG} {TTGAACTAG}",
]
# {w} stands for a word, [v,w] for a file of several, and <w,u> for a table of pairs.
FORMS = {
    "complement": ["{abaabba} {ab}", "{abaabba} {a.}", "{abaabba} {acb}", "{abaabba} {a.*}"],
    "embeddings": ["{abab} {ab}"],
    "recover-factor": ["{aba} {a}", "{abab} {ab}", "{aaba} {ab}"],
    "recover-word": ["{ab} {a}", "{a} {aba}", "{ab} {ab} {ba}"],
    "shuffle": ["{ab} {ba}"],
    "unshuffle": ["{aabaabaa}"],
    "unshuffle W U V": ["{aabb} {ab} {ab}"],
    "factors": ["{aabb} 2", "{aabb} 3"],
    "subsequences": ["{abab} {baba}", "{aabb} {abab}"],
    "supersequences": ["{ab} {ba}", "{ab} {ba} --length 4"],
    "describe": ["{abba}"],
    "explain": ["{abaab} {ab}", "{abNaabab} {abbab}", "{ab} {bbaab}", "{aaaab} {aab}", "{aRbab} {aAb}"],
    "batch": ["<abab,ab>"],
    "batch READS": READS,
    "profile": READS,
    "reconstruct": [
        "{ACGTTGCATG} [ACGTTGCATG,ACGTGCATG,CATGCAACGT]",
        "{ACGTTGCATG} {CATGCAACGT} --cluster (.)",
    ],
    "verify": ["R1 --max-length 4", "R1"],
    "extremal": ["4", "40 --estimate"],
    "formula": ["{ab} {ab}"],
}
VALUES = {
    "--alphabet": "{abc}",
    "--prefix": "{aab}",
    "--suffix": "{abb}",
    "--reference-column": "strand",
    "--separator": "+",
    "--key": "(.*)./",
    "--mask": "_.",
    "--column": "event",
    "--encoding": "cp500",
    "--export": "out.att",
    "--output": "out.txt",
    "explain --output": "out.svg",
    "--format": "tsv",
    "--checkpoint": "out.json",
    "--scheduler": "unused",
    "--max-memory": "1G",
    "--timeout": "1000",
    "--limit": "1",
    "--max-edits": "5",
    "describe --limit": "0",
    "--length": "3",
    "supersequences --length": "4",
    "subsequences --length": "2",
    "--max-length": "3",
    "extremal --alphabet-size": "1",
    "--wildcard": "N",
    "--cluster": "(.)",
    "--channel": "channel.json",
    "--save-channel": "out.json",
    "reconstruct --length": "9",
}
# Beside the option under test a limit is generous. Under test itself, it must be felt.
TIGHT = {"--max-memory": "1", "--timeout": "1e-9"}
LOGS = {"--lines", "--key", "--mask", "--mask-numbers", "--mask-dates", "--column"}
MONTHS = ("Jan", "Feb", "Mar", "Apr", "Jun", "Jul", "Aug")
NO_WORK = {"--perfect", "--list", "--estimate"}
# An option may change nothing beside these, which already do what it asks.
IMPLIED = {
    "--lines": {*LOGS, "--input-format"},  # that of a log
    "--tokens": {"--separator"},
    "--mask-numbers": {"--mask-dates"},
    "--input-format": {"--literal"},  # which guesses nothing either
    "--keep-case": {*LOGS, "--tokens", "--separator", "--literal"},  # only sequence files are upper-cased
    "--join": {
        *LOGS,
        "--tokens",
        "--separator",
        "--keep-case",
    },  # the file, or its record, is one word anyway
    "--json": {"--summary"},
    "--table": {"--latex"},
    "--limit": {"--perfect"},  # there is only one word
    "--all": {"--perfect"},
    "--max-memory": {*NO_WORK, "--all"},  # a list comes without the count that would pass the limit
    "--timeout": NO_WORK,
}
# These show only in work that is too long for this test, or on a kind of file that the form does not take.
UNSEEN = {
    *("batch --max-memory", "batch --timeout", "batch READS --timeout", "verify --max-memory"),
    *("complement --jobs", "explain --jobs", "extremal --force", "batch --keep-case"),
    *("batch READS --separator beside --column", "profile --separator beside --column"),
    "reconstruct --timeout",
}


def input_format(flags):
    """One that suits the other options."""
    if flags & LOGS:
        return "text" if "--column" in flags else "w3c"
    return "fasta" if "--keep-case" in flags else "text"


def saved_word(word, name, flags):
    """The content of a file that is read as this word only if all of these options are obeyed."""
    named = "--input-format" in flags and input_format(flags)
    is_unguessed = "--literal" in flags or named == "text"
    letters = list(word.replace("a", ";") if is_unguessed else word)  # else that starts a comment
    letters += [" "] * ("--literal" in flags and named == "text")
    title = {"w3c": "#Fields: event\n", "fasta": "#NEXUS\n"}.get(named, "")
    if flags & {*LOGS, "--tokens", "--separator"}:
        letters = ["bab" if letter == "b" else letter for letter in letters]
    if flags & LOGS:
        noise = {"--mask": "_{0}", "--mask-numbers": " {1}", "--mask-dates": " {2} 3", "--key": " /{0}"}
        tail = "".join(text for flag, text in noise.items() if flag in flags)
        lines = [
            letter + tail.format(chr(ord("a") + n + name), n + name, MONTHS[(n + name) % 7])
            for n, letter in enumerate(letters)
        ]
        return (
            "".join(f"{line},\n" for line in ["event", *lines])
            if "--column" in flags
            else title + "\n".join(lines)
        )
    join = ("+" if "--separator" in flags else " " if "--tokens" in flags else "").join
    if "--keep-case" in flags and not flags & IMPLIED["--keep-case"]:
        return title + ">w\n" + join(letters).replace("b", "A")
    return f"{join(letters[:1])}\n{join(letters[1:])}" if "--join" in flags else join(letters)


def saved_list(words, flags):
    if flags & LOGS:
        return saved_word(words[0], 0, flags)
    listed = [*words, words[0].lower()] if "--keep-case" in flags else words
    comment = ";\n" * bool(flags & {"--literal", "--input-format"})
    return "".join(f"{saved_word(word, 0, flags)}\n" for word in listed) + comment


def saved_table(header, words, flags):
    """One row of two cells. With logs, the first is a JSON array and the second a single event."""
    cells = [saved_word(word, 0, flags - {"--join", "--keep-case"}) for word in words]
    if "--literal" in flags:
        cells = [cells[0] + "  ", cells[1] + " "]
    if flags & LOGS:
        cells = [json.dumps([*words[0], "aa"]), saved_word(words[1][0], 0, flags - {"--column"})]
    row = ",".join('"' + cell.replace('"', '""') + '"' for cell in cells)
    return f"{header}\n{row}\n"


class Trials:
    """Runs one form of a command, in the current folder."""

    def __init__(self, form, seen):
        self.form, self.command, self._seen = form, form.split()[0], seen
        parameters = app.get_command(None, self.command).params
        options = {max(p.opts, key=len): p for p in parameters if isinstance(p, click.Option)}
        self.options = {flag: option for flag, option in options.items() if flag != "--reference"}
        self.outcome, self.needs, self._file = cache(self.outcome), cache(self.needs), cache(self._file)
        self._files = 0

    def value(self, flag, flags):
        option = self.options[flag]
        if flag == "--input-format":
            return input_format(flags)
        if option.is_flag:
            return ""
        if value := VALUES.get(f"{self.command} {flag}") or VALUES.get(flag):
            return value
        return option.type.choices[0] if isinstance(option.type, click.Choice) else "2"

    def _file(self, content, encoding):
        self._files += 1
        Path(f"in{self._files}").write_bytes(content.encode(encoding))
        return f"@in{self._files}"

    def arguments(self, template, flags):
        def file(match):
            kind, words = match[0][0], match[0][1:-1].split(",")
            if kind == "{" and {"--column", "--separator"} <= flags and match.start() >= template.rfind("{"):
                return saved_word(words[0], 0, {"--separator"})  # beside a table, it is for typed words
            if "--reference-column" in flags and template[: match.start()].endswith("--reference "):
                content = saved_table("strand,other", [words[0], "A"], flags)
            elif kind == "{":
                content = saved_word(words[0], match.start() % 9, flags)
            else:
                content = saved_list(words, flags) if kind == "[" else saved_table("w,u", words, flags)
            return self._file(content, VALUES["--encoding"] if "--encoding" in flags else "utf-8")

        return tuple(re.sub(r"[{\[<].*?[}\]>]", file, template).split())

    def run(self, template, given, inputs_for, tight=None):
        options = (
            f"{flag} {TIGHT[flag] if flag == tight else self.value(flag, inputs_for)}"
            for flag in sorted(given)
        )
        return self.outcome(self.arguments(" ".join([template, *options]), inputs_for), "--all" in inputs_for)

    def outcome(self, arguments, terminal):
        """All that a user can see, and which workers were asked for."""
        self._seen.clear()
        try:
            done = scatfact(self.command, *arguments, terminal=terminal)
        except Exception as error:
            raise AssertionError(f"a traceback from {self.command} {' '.join(arguments)}") from error
        written = {path.name: path.read_bytes() for path in Path().glob("out*")}
        for name in written:
            Path(name).unlink()
        return (*done, written, list(self._seen))

    def needs(self, flag):
        """The option that this one is refused without, if any."""
        message = self.run(FORMS[self.form][0], {flag}, {flag})[2]
        return {*re.findall(r"needs (--[-\w]+)", message)[:1]} & self.options.keys()

    def is_heeded(self, flag, other):
        beside = {other} | self.needs(flag) | self.needs(other)
        is_unseen = UNSEEN & {f"{self.form} {flag}", f"{self.form} {flag} beside {other}"}
        if is_unseen or beside & {flag, *IMPLIED.get(flag, ())}:
            self.run(FORMS[self.form][0], {flag, *beside}, {flag, *beside})
            return True
        for template in FORMS[self.form]:
            both = {flag, *beside}
            outcome = self.run(template, both, both, tight=flag if flag in TIGHT else None)
            if outcome[0] == 2 and any(option in outcome[2].replace(OR_LITERAL, "") for option in both):
                return True  # refused by name
            if outcome[0] != 2 and outcome != self.run(template, beside, both):
                return True
        return False


@pytest.fixture
def trials(tmp_path, monkeypatch):
    """Makes `Trials` whose runs are repeatable, start no process and reach no cluster."""
    monkeypatch.chdir(tmp_path)
    Path("channel.json").write_text(Channel().to_json())
    monkeypatch.setenv("LINES", "5")  # a terminal has room for one line, unless --all is given
    seed, seen = random.Random.seed, []
    monkeypatch.setattr(random.Random, "seed", lambda self, a=None, version=2: seed(self, a or 0, version))

    def in_process(self):
        seen.append((self.jobs, self.scheduler))
        return parallel.workers(jobs=1)

    monkeypatch.setattr(Workers, "open", in_process)
    return lambda form: Trials(form, seen)


def test_every_command_has_a_form():
    assert {form.split()[0] for form in FORMS} == set(COMMANDS)


def test_an_ignored_option_is_found(trials, monkeypatch):
    assert trials("shuffle").is_heeded("--json", "--count")
    monkeypatch.setattr(Output, "print_count", lambda _, size: print(size))
    assert not trials("shuffle").is_heeded("--json", "--count")


@pytest.mark.parametrize("form", FORMS)
def test_no_option_is_ignored_beside_another(trials, form):
    command = trials(form)
    pairs = permutations(command.options, 2)
    ignored = [f"{flag} beside {other}" for flag, other in pairs if not command.is_heeded(flag, other)]
    if ignored:
        pytest.fail(f"{form} ignores in silence: {', '.join(ignored)}", pytrace=False)
