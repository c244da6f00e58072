"""What must be the same on every system: each command's answer, the bytes in pipes, and large counts."""

import math
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import without_signs_of_life
from oracles import thue_morse

import scatfact as sf
from scatfact import system
from scatfact.cli.app import COMMANDS

EXAMPLES = Path(__file__).parents[2] / "examples"
# For each command, its arguments and a piece of its output.
ANSWERS = {
    "complement": ("alfalfa ala", "alff\nfalf\nflfa\nlfaf\n"),
    "embeddings": ("abab ab", "1 2\n1 4\n3 4\n"),
    "recover-factor": ("aba a", "ab\nba\n"),
    "recover-word": ("a aba --partial", "aaba\nabaa\n"),
    "shuffle": ("ab c", "abc\nacb\ncab\n"),
    "unshuffle": ("abab", "ab\n"),
    "factors": ("aba 2", "aa\nab\nba\n"),
    "subsequences": ("aba baa", "aa\nba\n"),
    "supersequences": ("ab ba", "aba\nbab\n"),
    "describe": ("abab", "rest             ε\n"),
    "explain": ("alfalfa ala", "lfaf"),
    "batch": ("pairs.csv -j 2", "wheel,ok,7,4,elwhe,4,"),
    "profile": ("--reference pool.fasta reads.fastq -j 2", "\n11,3,1.5,0,0,1,2\n"),
    "reconstruct": ("cluster.fasta -j 2", ",ok,"),
    "verify": ("R1 -j 2", "holds up to length 6"),
    "extremal": ("8 -j 2", "aabaabaa"),
    "formula": ("ab a", "n for n >= 0\n"),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_answers(run, command):
    arguments, piece = ANSWERS[command]
    done = run(command, *shlex.split(arguments), cwd=EXAMPLES)
    assert (done.returncode, piece in done.stdout, "\r" in done.stdout) == (0, True, False), done


def test_pipes_carry_utf8_both_ways(run):
    assert run("complement", "-", "α", stdin="αé漢α\n").stdout == "é漢α\nαé漢\n"
    assert "'漢'" in run("complement", "abc", "漢").stderr


def test_a_reader_that_leaves_is_no_error():
    command = [sys.executable, "-m", "scatfact", "complement", "ab" * 40, "a" * 20, "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert (without_signs_of_life(child.stderr.read().decode()), child.wait()) == ("", 0)


def test_a_checkpoint_is_replaced_and_resumed(run, tmp_path):
    first, again = (run("extremal", 12, "--checkpoint", tmp_path / "state") for _ in range(2))
    assert (first.returncode, again.stdout) == (0, first.stdout)
    assert [path.name for path in tmp_path.iterdir()] == ["state"]


def test_the_memory_of_the_machine_and_of_the_process_is_known():
    held = b"x" * 2**26
    assert len(held) < system.resident_memory() < 2**40
    assert 2**20 < system.available_memory() < 2**50


@pytest.mark.kernel
@pytest.mark.parametrize("n", [70, 280, 2000])
def test_counts_of_many_machine_words(n):
    assert sf.binomial("a" * n, "a" * (n // 2)) == math.comb(n, n // 2)
    assert sf.most_common("a" * n, "a" * (n // 2), 1) == [("a" * (n // 2), math.comb(n, n // 2))]


@pytest.mark.threads
def test_threads_of_python_may_share_a_set():
    def questions(words):
        return words.size, words[words.size // 3], words.sample(9, seed=1), (words & words).size

    w, u = thue_morse(120), thue_morse(40)
    shared = sf.complement(w, u)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(questions, [shared] * 16)) == [questions(sf.complement(w, u))] * 16
