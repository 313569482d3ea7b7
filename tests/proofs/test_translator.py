import importlib.util
import sys
from itertools import product

import pytest

from spec.prove.build import rational
from spec.reference import PROOFS, translation
from spec.translator.definitions import UnknownConstructError, translate
from tests.proofs import constructs

HEADING = """from collections.abc import *
from dataclasses import *
from functools import cache, wraps
"""
RECORD = "@dataclass({})\nclass R:\n    x: int{}\ndef f(r: R) -> int:\n    return r.x"


def function(*body):
    return "def f(a: int, xs: Sequence[int], m: Mapping[int, int]) -> int:\n    " + "\n    ".join(
        body
    )


# The line that must be named carries a comment.
REFUSED = {
    "while": function("while a > 0:  #", "    a -= 1", "return a"),
    "break": function("for x in xs:", "    break  #", "return a"),
    "for-else": function("for x in xs:  #", "    a = x", "else:", "    a = 0", "return a"),
    "float division": function("return a / 2  #"),
    "float": function("return a + 0.5  #"),
    "truth of a number": function("if a:  #", "    return 1", "return 0"),
    "bits of a number": function("return a & 1  #"),
    "sum of truths": function("return sum(x > 0 for x in xs)  #"),
    "chained comparison": function("return 1 if 0 < a < 2 else 0  #"),
    "slice": function("return len(xs[1:])  #"),
    "computed part": function("pair = a, a", "return pair[a]  #"),
    "loop over parts": function("return sum(x for x in (a, a))  #"),
    "too few names": function("triple = a, a, a", "b, c = triple  #", "return b"),
    "order of lists": function("return 1 if xs < xs else 0  #"),
    "reversed sort": function("return len(sorted(xs, reverse=True))  #"),
    "lazy sums": "from itertools import accumulate\n"
    + function("return len(accumulate(xs, initial=0))  #"),
    "no default": function("return m.get(a)  #"),
    "two of a name": "def f(a: int) -> int:\n    return a\ng = f\n"
    + "def f(a: int) -> int:  #\n    return g(a)",
    "keys": function("return sum(k for k in m)  #"),
    "mutation": function("m[a] = 1  #", "return a"),
    "call for its effect": function("print(a)  #", "return a"),
    "stored generator": function("g = (x for x in xs)  #", "return a"),
    "no return": function("a += 1  #"),
    "maybe unset": "b = 1\n" + function("if a > 0:", "    b = 2", "return b  #"),
    "leaked loop variable": function("for x in xs:", "    pass", "return x  #"),
    "reused loop variable": function("for a in xs:  #", "    pass", "return a"),
    "changed type": function("for x in xs:", "    a = xs  #", "return 0"),
    "late binding": function("def g(b: int) -> int:  #", "    return a", "a = 1", "return g(0)"),
    "shadowed built-in": "sum = max\n" + function("return sum(x for x in xs)  #"),
    "mutable global": "LIMITS = [1]\n" + function("return sum(x for x in LIMITS)  #"),
    "keyword": "def g(b: int) -> int:\n    return b\n" + function("return g(b=a)  #"),
    "default": "def g(b: int = 0) -> int:\n    return b\n" + function("return g()  #"),
    "iterator": "def g(b: int) -> Iterator[int]:\n    yield b\n"
    + function("return sum(x for x in g(a))  #"),
    "wrapped": "@cache\ndef g(b: int) -> int:\n    return b\n" + function("return g(a)  #"),
    "decorator": "@cache\ndef f(a: int) -> int:  #\n    return a",
    "disguised": "def g(a: int) -> int:  #\n    return a\nf = wraps(g)(lambda a: 0)",
    "recursion": "def f(a: int) -> int:  #\n    return f(a)",
    "untyped": "def f(a) -> int:  #\n    return a",
    "unknown type": "def f(a: float) -> int:  #\n    return 0",
    "mutable record": RECORD.format("", "").replace("R:", "R:  #"),
    "identity": RECORD.format("frozen=True, eq=False", "").replace("R:", "R:  #"),
    "uncompared field": RECORD.format("frozen=True", " = field(compare=False)  #"),
    "own hash": RECORD.format("frozen=True", "\n    def __hash__(self): return id(self)  #"),
    "own equality": RECORD.format("frozen=True", "\n    def __eq__(self, other): return True  #"),
}


def test_the_committed_translation_is_current():
    for module, text in translation().items():
        assert (PROOFS / f"{module}.v").read_text("utf-8") == text, "Run: python -m spec.reference"


@pytest.mark.parametrize("source", REFUSED.values(), ids=REFUSED)
def test_an_unknown_construct_is_refused_with_its_place(source, tmp_path, monkeypatch):
    path = tmp_path / "sample.py"
    path.write_text(f"{HEADING}{source}\n")
    loading = importlib.util.spec_from_file_location("sample", path)
    module = importlib.util.module_from_spec(loading)
    monkeypatch.setitem(sys.modules, "sample", module)
    loading.loader.exec_module(module)
    line = (HEADING + source).partition("#")[0].count("\n") + 1
    with pytest.raises(UnknownConstructError, match=f"sample.py, line {line}:"):
        translate({"Sample": [module.f]})


@pytest.mark.slow
def test_constructs_mean_in_coq_what_they_mean_in_python(build):
    build.compile(translate({"Sample": [*constructs.NUMERIC, constructs.running]}), "Sample.vo")
    tests = []
    for a, b in product((-5, 0, 1, 2, 3), repeat=2):
        given = f"{rational(a)} {rational(b)}"
        tests += [f"{f.__name__} {given} == {rational(f(a, b))}" for f in constructs.NUMERIC]
        tests.append(
            f"running {given} == [:: {'; '.join(map(rational, constructs.running(a, b)))}]"
        )
    found = build.evaluate(["Arithmetic", "Sample"], [*tests, "logic 0 1 == 0"])
    assert [test for test, holds in zip(tests, found, strict=False) if not holds] == []
    assert found[len(tests) :] == [False]
