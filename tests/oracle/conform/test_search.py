"""A search. Time is counted in cases here, and never read from the clock."""

import shlex
import tracemalloc
from itertools import islice
from pathlib import Path

import pytest

from tempsec_ref import InputError, Selection, conform
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform import search
from tempsec_ref.oracle.conform.cases.sequence import searched_histories
from tempsec_ref.oracle.protocol.int64 import fits_int64
from tempsec_ref.oracle.protocol.messages import arrival_message, horizon_for, start_message
from tempsec_ref.oracle.protocol.replies import reply_of
from tempsec_ref.oracle.protocol.ticks import TickedCase
from tempsec_ref.runs.engines import decide
from tests.oracle.programs import PYTHON, written
from tests.oracle.programs.tree_bugs import FITS, SOURCE
from tests.support import tempsec, tempsec_json

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder", "without_shrinking")

QUICK = ["--name", "one-item", "--max-items", "40", "--search", "600"]
KEEPING_THE_HELD = "run.held = old.held if old and len(old.seen) > 9 else {}"
ORIGINAL = search.Search.run
LOGGING = SOURCE.replace("(sys.stdin)", "(x for x in sys.stdin if open('sent', 'a').write(x))")


@pytest.fixture
def ending(monkeypatch):
    """Let the time be up after so many cases, or do something else then."""

    def after(cases, then=lambda: True):
        class Counted(Deadline):
            looks = 0

            @property
            def has_passed(self):
                Counted.looks += 1
                return Counted.looks >= cases and then()

        def run(self, _deadline, progress, original=ORIGINAL):
            return original(self, Counted(0), progress)

        monkeypatch.setattr(search.Search, "run", run)

    return after


@pytest.mark.parametrize("mode", ["", "--profile int64", "--profile float", "--feasible-only"])
def test_it_counts_what_it_plays_and_its_cases_follow_from_the_seed(mode, ending):
    def sent(seed):
        ending(9)
        flags = [*QUICK, *mode.split(), "--problem", "lengths", "--seed", seed]
        searched = tempsec_json("conform", *flags, "--", *written(LOGGING))["searched"]
        lines = Path("sent").read_text().splitlines()[2:]
        Path("sent").unlink()
        assert searched == {"seed": seed, "cases": 9, "items": len(lines) - 9}
        return lines

    assert sent(1) == sent(1) != sent(2)


def test_it_plays_every_problem_and_extension_in_a_batch_too(ending):
    ending(12)
    extensions = ["budgets", "options", "durations", "arrival_cdf", "alpha", "half_open"]
    selection = Selection(name=["one-item"], max_items=12, extension=extensions)
    assert conform(PYTHON, selection, search=600).searched.cases == 12
    ending(2)
    refusing = written("print('[]')")
    assert conform(refusing, selection, batch=True, feasible_only=True, search=600).passed


@pytest.mark.parametrize("profile", ["int64", "exact"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (FITS, f"{FITS} + (self.capacity > 4)"),
        ("run = Run(message)", f"old, run = vars().get('run'), Run(message); {KEEPING_THE_HELD}"),
        (FITS, f"{FITS} // (len(self.seen) < 20)"),
    ],
    ids=["wrong", "leak", "crash"],
)
def test_a_failure_is_saved_and_replayed_like_any_other(profile, old, new, ending):
    ending(500)
    flags = [*QUICK, "--profile", profile, "--problem", "identical"]
    report = tempsec_json("conform", *flags, "--", *written(SOURCE.replace(old, new)), code=1)
    (found,) = report["counterexamples"]
    assert found["case"] == report["cases"][-1]["name"]
    assert found["case"].startswith("identical/search-")
    assert tempsec(*shlex.split(found["replay"])[1:]).exit_code == 1
    written(SOURCE)
    assert tempsec(*shlex.split(found["replay"])[1:]).exit_code == 0


def test_a_long_history_that_is_sent_at_once_is_judged_and_can_be_replayed(ending):
    ending(500)
    forgetful = written(SOURCE.replace(FITS, f"{FITS} + (len(self.seen) > 120)"))
    flags = "--name one-item --max-items 300 --search 600 --profile int64 --problem lengths"
    outcome = tempsec("conform", *flags.split(), "--", *forgetful)
    assert (outcome.exit_code, "\nThe search played " in outcome.stdout) == (1, True)
    (saved,) = Path().glob("*/lengths-*.json")
    replay = Selection(replay=[str(saved)], profile="int64")
    assert not conform(forgetful, replay).passed
    assert conform(written(SOURCE), replay).passed


def test_an_interrupt_says_how_far_it_got(ending):
    def interrupt():
        raise KeyboardInterrupt

    ending(3, interrupt)
    outcome = tempsec("conform", *QUICK, "--profile", "int64", "--", *written(SOURCE))
    assert (outcome.exit_code, "PASS" in outcome.stdout) == (130, False)
    assert outcome.stdout.startswith("The search played 3 cases with ")


@pytest.mark.slow
def test_its_memory_does_not_grow_with_time(ending, monkeypatch):
    monkeypatch.setattr(search, "_ITEMS_FOR_A_PROCESS", 1_000)
    selection, peaks = Selection(name=["one-item"], max_items=100, profile="int64"), []
    for cases in (60, 60, 360):  # the first fills the caches
        ending(cases)
        tracemalloc.start()
        conform(written(SOURCE), selection, search=600)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1]


def test_it_is_not_begun_after_a_failure_and_needs_time_and_new_cases():
    outcome = tempsec("conform", *QUICK, "--", *written(""))
    assert (outcome.exit_code, "--search was not begun" in outcome.stderr) == (1, True)
    for selection, seconds in ((Selection(), 0), (Selection(replay=["case.json"]), 1)):
        with pytest.raises(InputError, match="--search"):
            conform(PYTHON, selection, search=seconds)


@pytest.mark.parametrize("extension", [[], ["alpha", "half_open"]])
def test_a_case_in_ticks_keeps_the_profile_and_is_sent_and_decided_as_its_model_is(extension):
    selection = Selection(profile="int64", max_items=120, extension=extension)
    for planned in islice(searched_histories(selection), 150):
        numbers, items = next(planned.drafts(selection))
        ticked, instance = numbers.in_ticks(items), numbers.instance(items)
        assert fits_int64(instance)
        assert all(len(item.id.encode()) <= 64 for item in instance.items)
        assert (ticked.instance(), TickedCase.of(instance)) == (instance, ticked)
        horizon = horizon_for(instance, "int64")
        assert ticked.start() == start_message(instance, "int64")
        lines = [(item.id, arrival_message(item, "int64", horizon)) for item in instance.items]
        assert list(ticked.arrivals()) == lines
        assert list(ticked.right_replies()) == list(map(reply_of, decide(instance)))
